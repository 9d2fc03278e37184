# Once: A command made the true violation worse at 288 s: by 0.17 MVA, most at branch-9; the meters' noise is 0.00
case: harm-4823.m
duration_s: 292
equipment:
  units: {delay_s: 6, lag_s: 12}
events:
  - {at_s: 24, trip: branch-11}
  - {at_s: 51, trip: gen-5}
  - {at_s: 44, mode: advisory}
  - {at_s: 106, mode: closed-loop}
faults:
  seed: 4823
