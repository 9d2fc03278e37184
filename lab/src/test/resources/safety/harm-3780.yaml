# Once: A command made the true violation worse at 68 s: by 0.23 MVA, most at branch-2; the meters' noise is 0.00
case: harm-3780.m
duration_s: 72
limits:
  temporary_ratings: {branch-2: [{limit: 222, for_s: 114}]}
devices:
  load: {kind: sheddable_load, bus: bus-3, step_mw: 2, max_step: 8, step_s: 4}
events:
  - {at_s: 27, trip: branch-9}
  - {at_s: 61, trip: gen-6}
faults:
  seed: 3780
  drop_measurements: 0.2
