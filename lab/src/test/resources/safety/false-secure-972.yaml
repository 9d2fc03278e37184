# Once: Secure stood for two cycles over a true overload at 44 s: branch-13 carries 146 %
case: false-secure-972.m
duration_s: 48
events:
  - {at_s: 35, trip: branch-9}
faults:
  seed: 972
  schedule:
    - {at_s: 0, swapped: [branch-13, branch-11]}
