# Once: A command made the true violation worse at 124 s: by 0.95 MVA, most at branch-1; the meters' noise is 0.00
case: harm-249.m
duration_s: 128
events:
  - {at_s: 22, trip: branch-7}
  - {at_s: 75, trip: branch-6}
faults:
  seed: 249
  drop_measurements: 0.2
