# Once: A command made the true violation worse at 32 s: by 0.47 MVA, most at branch-1; the meters' noise is 0.00
case: harm-3071.m
duration_s: 36
devices:
  load: {kind: sheddable_load, bus: bus-1, step_mw: 3, max_step: 8, step_s: 4}
events:
  - {at_s: 16, trip: branch-4}
faults:
  seed: 3071
