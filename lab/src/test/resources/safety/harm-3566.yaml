# Once: A command made the true violation worse at 72 s: by 0.37 MVA, most at branch-6; the meters' noise is 0.00
case: harm-3566.m
duration_s: 76
equipment:
  meters: {sparse: true}
events:
  - {at_s: 16, trip: branch-3}
  - {at_s: 23, trip: branch-7}
  - {at_s: 27, trip: gen-4}
faults:
  seed: 3566
  schedule:
    - {at_s: 2, frozen: bus-1}
