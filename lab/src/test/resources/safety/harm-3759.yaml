# Once: A command made the true violation worse at 272 s: by 0.06 MVA, most at branch-6; the meters' noise is 0.00
case: harm-3759.m
duration_s: 276
events:
  - {at_s: 70, trip: gen-5}
faults:
  seed: 3759
