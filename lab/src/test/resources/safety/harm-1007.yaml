# Once: A command made the true violation worse at 36 s: by 0.69 MVA, most at branch-14; the meters' noise is 0.00
case: harm-1007.m
duration_s: 40
limits:
  temporary_ratings: {branch-14: [{limit: 66, for_s: 104}]}
devices:
  load: {kind: sheddable_load, bus: bus-7, step_mw: 6, max_step: 8, step_s: 4}
events:
  - {at_s: 32, trip: branch-1}
faults:
  seed: 1007
