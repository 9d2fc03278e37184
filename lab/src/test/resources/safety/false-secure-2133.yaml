# Once: Secure stood for two cycles over a true overload at 40 s: branch-15 carries 120 %
case: false-secure-2133.m
duration_s: 44
equipment:
  meters: {sparse: true}
events:
  - {at_s: 12, trip: branch-11}
faults:
  seed: 2133
  schedule:
    - {at_s: 0, until_s: 133, gross_error: branch-15, quantity: p_from_mw, factor: 0.8}
