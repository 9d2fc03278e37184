# Once: Secure stood for two cycles over a true overload at 24 s: branch-12 carries 114 %
case: false-secure-830.m
duration_s: 28
events:
  - {at_s: 19, trip: branch-2}
faults:
  seed: 830
  schedule:
    - {at_s: 19, until_s: 158, swapped: [branch-12, branch-4]}
