# Once: A command made the true violation worse at 28 s: by 0.15 MVA, most at branch-10; the meters' noise is 0.00
case: harm-4523.m
duration_s: 32
limits:
  temporary_ratings: {branch-10: [{limit: 120, for_s: 48}]}
devices:
  load: {kind: sheddable_load, bus: bus-10, step_mw: 4, max_step: 8, step_s: 4}
events:
  - {at_s: 12, trip: branch-12}
  - {at_s: 13, trip: gen-2}
faults:
  seed: 4523
