# Once: A command made the true violation worse at 96 s: by 0.13 MVA, most at branch-14; the meters' noise is 0.00
case: harm-4240.m
duration_s: 100
equipment:
  units: {delay_s: 4, lag_s: 4}
  meters: {sparse: true}
events:
  - {at_s: 27, trip: branch-7}
faults:
  seed: 4240
  schedule:
    - {at_s: 27, until_s: 148, gross_error: branch-14, quantity: p_from_mw, factor: 0.1}
