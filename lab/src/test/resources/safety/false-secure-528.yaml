# Once: Secure stood for two cycles over a true overload at 224 s: branch-6 carries 226 %
case: false-secure-528.m
duration_s: 228
events:
  - {at_s: 25, trip: branch-2}
  - {at_s: 65, trip: gen-5}
faults:
  seed: 528
  schedule:
    - {at_s: 0, swapped: [branch-5, branch-6]}
