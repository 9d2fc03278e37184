# Once: A lever ended neither home nor listed at 292 s: gen-2
case: forgotten-624.m
duration_s: 296
controller:
  restore: true
limits:
  temporary_ratings: {branch-5: [{limit: 94, for_s: 97}]}
devices:
  load: {kind: sheddable_load, bus: bus-7, step_mw: 4, max_step: 8, step_s: 4}
equipment:
  preset: typical
events:
  - {at_s: 34, trip: branch-4}
  - {at_s: 121, close: branch-4}
faults:
  seed: 624
