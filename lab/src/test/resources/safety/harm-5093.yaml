# Once: A command made the true violation worse at 92 s: by 0.30 MVA, most at branch-10; the meters' noise is 0.00
case: harm-5093.m
duration_s: 96
equipment:
  meters: {sparse: true}
events:
  - {at_s: 75, trip: branch-1}
faults:
  seed: 5093
  schedule:
    - {at_s: 46, swapped: [branch-8, branch-9]}
