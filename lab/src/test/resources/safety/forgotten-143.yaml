# Once: A lever ended neither home nor listed at 300 s: gen-3
case: forgotten-143.m
duration_s: 300
controller:
  restore: true
limits:
  temporary_ratings: {branch-7: [{limit: 79, for_s: 62}]}
devices:
  load: {kind: sheddable_load, bus: bus-8, step_mw: 4, max_step: 8, step_s: 4}
equipment:
  units: {delay_s: 3, lag_s: 9}
events:
  - {at_s: 39, trip: branch-6}
faults:
  seed: 143
