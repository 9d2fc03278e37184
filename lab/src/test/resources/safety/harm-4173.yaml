# Once: A command made the true violation worse at 36 s: by 0.25 MVA, most at branch-4; the meters' noise is 0.00
case: harm-4173.m
duration_s: 40
devices:
  load: {kind: sheddable_load, bus: bus-2, step_mw: 3, max_step: 8, step_s: 4}
events:
  - {at_s: 18, trip: branch-3}
faults:
  seed: 4173
