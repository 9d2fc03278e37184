# Once: A lever ended neither home nor listed at 300 s: gen-3
case: forgotten-308.m
duration_s: 300
controller:
  restore: true
equipment:
  units: {delay_s: 5, lag_s: 6}
events:
  - {at_s: 29, trip: branch-8}
faults:
  seed: 308
  schedule:
    - {at_s: 0, stuck: gen-3, quantity: p_mw}
