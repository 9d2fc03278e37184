# Once: A lever ended neither home nor listed at 132 s: store
case: forgotten-683.m
duration_s: 136
reporting: {by_exception: {heartbeat_s: 4}}
controller:
  security: secure
devices:
  store: {kind: battery, bus: bus-2, max_mw: 11, energy_mwh: 20, stored_mwh: 10, ramp_mw_per_s: 2}
events:
  - {at_s: 25, trip: branch-9}
  - {at_s: 65, trip: branch-1}
  - {at_s: 97, close: branch-9}
faults:
  seed: 683
  drop_commands: 0.1
  schedule:
    - {at_s: 25, until_s: 55, frozen: bus-2}
