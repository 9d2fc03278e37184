# Once: Secure stood for two cycles over a true overload at 76 s: branch-3 carries 105 %
case: false-secure-955.m
duration_s: 80
events:
  - {at_s: 21, trip: branch-4}
faults:
  seed: 955
  drop_measurements: 0.2
  drop_topology: 1
  schedule:
    - {at_s: 7, until_s: 108, bad_quality: branch-3}
