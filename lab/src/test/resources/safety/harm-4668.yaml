# Once: A command made the true violation worse at 28 s: by 0.41 MVA, most at branch-1; the meters' noise is 0.00
case: harm-4668.m
duration_s: 32
devices:
  load: {kind: sheddable_load, bus: bus-6, step_mw: 5, max_step: 8, step_s: 4}
events:
  - {at_s: 22, trip: branch-7}
faults:
  seed: 4668
