# Once: A command made the true violation worse at 88 s: by 0.47 MVA, most at branch-2; the meters' noise is 0.00
case: harm-42.m
duration_s: 92
events:
  - {at_s: 21, trip: branch-9}
  - {at_s: 73, trip: gen-4}
faults:
  seed: 42
  delay_s: 5
