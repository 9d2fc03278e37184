# Once: A command made the true violation worse at 44 s: by 0.14 MVA, most at branch-7; the meters' noise is 0.00
case: harm-4622.m
duration_s: 48
devices:
  load: {kind: sheddable_load, bus: bus-4, step_mw: 6, max_step: 8, step_s: 4}
events:
  - {at_s: 20, trip: branch-3}
faults:
  seed: 4622
