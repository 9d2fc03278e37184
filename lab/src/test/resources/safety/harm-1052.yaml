# Once: A command made the true violation worse at 196 s: by 1.04 MVA, most at branch-9; the meters' noise is 0.00
case: harm-1052.m
duration_s: 200
events:
  - {at_s: 72, trip: gen-4}
faults:
  seed: 1052
  delay_s: 5
