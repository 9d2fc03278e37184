# Once: Secure stood for two cycles over a true overload at 20 s: branch-11 carries 129 %
case: false-secure-4347.m
duration_s: 24
events:
  - {at_s: 16, trip: branch-7}
faults:
  seed: 4347
  schedule:
    - {at_s: 16, swapped: [branch-11, branch-1]}
