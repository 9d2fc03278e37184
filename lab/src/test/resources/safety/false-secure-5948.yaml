# Once: Secure stood for two cycles over a true overload at 40 s: branch-8 carries 138 %
case: false-secure-5948.m
duration_s: 44
equipment:
  meters: {sparse: true}
events:
  - {at_s: 18, trip: branch-1}
faults:
  seed: 5948
  schedule:
    - {at_s: 35, swapped: [branch-8, branch-1]}
