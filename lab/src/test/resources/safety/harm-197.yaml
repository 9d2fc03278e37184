# Once: A command made the true violation worse at 148 s: by 0.08 MVA, most at branch-4; the meters' noise is 0.00
case: harm-197.m
duration_s: 152
controller:
  restore: true
  security: secure
equipment:
  units: {delay_s: 1, lag_s: 5}
events:
  - {at_s: 31, trip: branch-11}
  - {at_s: 60, trip: gen-4}
  - {at_s: 112, close: branch-11}
  - {at_s: 41, mode: advisory}
  - {at_s: 115, mode: closed-loop}
faults:
  seed: 197
  schedule:
    - {at_s: 55, blackout: bus-5}
