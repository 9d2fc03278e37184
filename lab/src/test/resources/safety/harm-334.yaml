# Once: A command made the true violation worse at 64 s: by 1.48 MVA, most at branch-1; the meters' noise is 0.00
case: harm-334.m
duration_s: 68
events:
  - {at_s: 28, trip: branch-10}
  - {at_s: 59, trip: gen-4}
faults:
  seed: 334
