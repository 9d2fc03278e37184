# Once: A command made the true violation worse at 140 s: by 0.06 MVA, most at branch-13; the meters' noise is 0.00
case: harm-1268.m
duration_s: 144
events:
  - {at_s: 16, trip: branch-8}
faults:
  seed: 1268
  delay_s: 5
  schedule:
    - {at_s: 46, stuck: branch-13}
