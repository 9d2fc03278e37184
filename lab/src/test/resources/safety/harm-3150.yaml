# Once: A command made the true violation worse at 124 s: by 0.07 MVA, most at branch-13; the meters' noise is 0.00
case: harm-3150.m
duration_s: 128
events:
  - {at_s: 33, trip: branch-10}
  - {at_s: 82, trip: gen-3}
faults:
  seed: 3150
  schedule:
    - {at_s: 33, frozen: bus-1}
