# Once: A lever ended neither home nor listed at 112 s: load
case: forgotten-2267.m
duration_s: 116
devices:
  load: {kind: sheddable_load, bus: bus-3, step_mw: 4, max_step: 8, step_s: 4}
events:
  - {at_s: 34, trip: branch-9}
faults:
  seed: 2267
  schedule:
    - {at_s: 34, frozen: bus-3}
