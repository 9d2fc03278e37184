# Once: A lever ended neither home nor listed at 92 s: store
case: forgotten-1552.m
duration_s: 96
devices:
  store: {kind: battery, bus: bus-5, max_mw: 38, energy_mwh: 20, stored_mwh: 10, ramp_mw_per_s: 2}
events:
  - {at_s: 26, trip: branch-4}
faults:
  seed: 1552
  schedule:
    - {at_s: 26, frozen: bus-5}
