# Once: Secure stood for two cycles over a true overload at 120 s: branch-14 carries 116 %
case: false-secure-4240.m
duration_s: 124
equipment:
  units: {delay_s: 4, lag_s: 4}
  meters: {sparse: true}
events:
  - {at_s: 27, trip: branch-7}
faults:
  seed: 4240
  schedule:
    - {at_s: 27, until_s: 148, gross_error: branch-14, quantity: p_from_mw, factor: 0.1}
