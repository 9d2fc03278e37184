# Once: Secure stood for two cycles over a true overload at 52 s: branch-3 carries 146 %
case: false-secure-4810.m
duration_s: 56
equipment:
  meters: {sparse: true}
events:
  - {at_s: 15, trip: branch-2}
faults:
  seed: 4810
  schedule:
    - {at_s: 17, swapped: [branch-3, branch-7]}
