# Once: A command made the true violation worse at 96 s: by 0.06 MVA, most at branch-4; the meters' noise is 0.00
case: harm-3296.m
duration_s: 100
limits:
  temporary_ratings: {branch-14: [{limit: 57, for_s: 87}]}
devices:
  load: {kind: sheddable_load, bus: bus-2, step_mw: 5, max_step: 8, step_s: 4}
events:
  - {at_s: 21, trip: branch-6}
  - {at_s: 43, mode: advisory}
  - {at_s: 82, mode: closed-loop}
faults:
  seed: 3296
