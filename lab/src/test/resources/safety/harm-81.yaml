# Once: A command made the true violation worse at 40 s: by 0.54 MVA, most at branch-8; the meters' noise is 0.00
case: harm-81.m
duration_s: 44
events:
  - {at_s: 36, trip: gen-3}
faults:
  seed: 81
