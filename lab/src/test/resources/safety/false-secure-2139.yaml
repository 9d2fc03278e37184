# Once: Secure stood for two cycles over a true overload at 168 s: branch-7 carries 113 %
case: false-secure-2139.m
duration_s: 172
equipment:
  preset: typical
  meters: {sparse: true}
events:
  - {at_s: 35, trip: branch-6}
faults:
  seed: 2139
  drop_measurements: 0.2
  schedule:
    - {at_s: 33, swapped: [branch-7, branch-1]}
