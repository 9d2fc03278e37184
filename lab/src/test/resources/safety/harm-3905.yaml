# Once: A command made the true violation worse at 32 s: by 0.75 MVA, most at branch-7; the meters' noise is 0.00
case: harm-3905.m
duration_s: 36
limits:
  temporary_ratings: {branch-7: [{limit: 66, for_s: 82}]}
devices:
  load: {kind: sheddable_load, bus: bus-1, step_mw: 2, max_step: 8, step_s: 4}
events:
  - {at_s: 18, trip: branch-4}
faults:
  seed: 3905
