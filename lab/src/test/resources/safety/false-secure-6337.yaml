# Once: Secure stood for two cycles over a true overload at 60 s: branch-4 carries 152 %
case: false-secure-6337.m
duration_s: 64
equipment:
  meters: {sparse: true}
events:
  - {at_s: 29, trip: branch-3}
  - {at_s: 32, trip: branch-11}
faults:
  seed: 6337
  schedule:
    - {at_s: 34, until_s: 116, swapped: [branch-4, branch-11]}
