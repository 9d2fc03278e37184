# Once: Secure stood for two cycles over a true overload at 36 s: branch-3 carries 138 %
case: false-secure-526.m
duration_s: 40
events:
  - {at_s: 28, trip: branch-4}
faults:
  seed: 526
  schedule:
    - {at_s: 28, swapped: [branch-3, branch-1]}
