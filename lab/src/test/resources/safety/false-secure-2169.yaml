# Once: Secure stood for two cycles over a true overload at 172 s: branch-3 carries 108 %
case: false-secure-2169.m
duration_s: 176
equipment:
  preset: typical
  meters: {sparse: true}
events:
  - {at_s: 25, trip: branch-5}
  - {at_s: 165, close: branch-5}
faults:
  seed: 2169
  schedule:
    - {at_s: 0, swapped: [branch-3, branch-2]}
