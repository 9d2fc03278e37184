# Once: A command made the true violation worse at 152 s: by 0.87 MVA, most at branch-1; the meters' noise is 0.79
case: harm-1001.m
duration_s: 156
equipment:
  preset: typical
events:
  - {at_s: 23, trip: branch-7}
  - {at_s: 30, trip: gen-2}
faults:
  seed: 1001
  delay_s: 5
  susceptance_error: 0.2
  schedule:
    - {at_s: 60, until_s: 167, stuck: branch-6, quantity: p_from_mw}
