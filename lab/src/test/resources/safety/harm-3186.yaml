# Once: A command made the true violation worse at 124 s: by 0.59 MVA, most at branch-1; the meters' noise is 0.00
case: harm-3186.m
duration_s: 128
events:
  - {at_s: 60, trip: gen-3}
faults:
  seed: 3186
  delay_s: 5
