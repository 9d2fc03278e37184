# Once: Secure stood for two cycles over a true overload at 40 s: branch-11 carries 112 %
case: false-secure-920.m
duration_s: 44
equipment:
  meters: {sparse: true}
events:
  - {at_s: 36, trip: branch-5}
faults:
  seed: 920
  schedule:
    - {at_s: 10, until_s: 82, gross_error: branch-11, quantity: p_from_mw, factor: 0.5}
