# Once: A command made the true violation worse at 44 s: by 0.66 MVA, most at branch-2; the meters' noise is 0.00
case: harm-4920.m
duration_s: 48
events:
  - {at_s: 12, trip: branch-1}
faults:
  seed: 4920
  delay_s: 5
  schedule:
    - {at_s: 0, stuck: gen-2, quantity: p_mw}
