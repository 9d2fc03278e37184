# Once: A command made the true violation worse at 32 s: by 0.19 MVA, most at branch-4; the meters' noise is 0.00
case: harm-445.m
duration_s: 36
events:
  - {at_s: 28, trip: branch-9}
faults:
  seed: 445
  schedule:
    - {at_s: 30, swapped: [branch-4, branch-8]}
