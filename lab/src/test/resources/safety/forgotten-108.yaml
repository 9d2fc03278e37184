# Once: A lever ended neither home nor listed at 300 s: gen-2
case: forgotten-108.m
duration_s: 300
reporting: {by_exception: {heartbeat_s: 4}}
controller:
  restore: true
limits:
  temporary_ratings: {branch-3: [{limit: 83, for_s: 33}]}
devices:
  load: {kind: sheddable_load, bus: bus-3, step_mw: 5, max_step: 8, step_s: 4}
equipment:
  units: {delay_s: 8, lag_s: 13}
events:
  - {at_s: 25, trip: branch-4}
faults:
  seed: 108
