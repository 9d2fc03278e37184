# Once: A command made the true violation worse at 68 s: by 0.52 MVA, most at branch-1; the meters' noise is 0.00
case: harm-59.m
duration_s: 72
events:
  - {at_s: 66, trip: gen-4}
faults:
  seed: 59
  schedule:
    - {at_s: 4, frozen: bus-6}
