# Once: A command made the true violation worse at 264 s: by 1.58 MVA, most at branch-1; the meters' noise is 0.97
case: harm-4269.m
duration_s: 268
equipment:
  preset: typical
events:
  - {at_s: 21, trip: branch-6}
faults:
  seed: 4269
  schedule:
    - {at_s: 21, stuck: gen-2, quantity: p_mw}
