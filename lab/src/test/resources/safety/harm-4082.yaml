# Once: A command made the true violation worse at 224 s: by 0.07 MVA, most at branch-13; the meters' noise is 0.00
case: harm-4082.m
duration_s: 228
devices:
  load: {kind: sheddable_load, bus: bus-10, step_mw: 4, max_step: 8, step_s: 4}
events:
  - {at_s: 15, trip: branch-15}
  - {at_s: 56, trip: gen-5}
faults:
  seed: 4082
  drop_measurements: 0.2
