# Once: A command made the true violation worse at 172 s: by 1.08 MVA, most at branch-6; the meters' noise is 0.00
case: harm-292.m
duration_s: 176
equipment:
  meters: {sparse: true}
events:
  - {at_s: 21, trip: branch-1}
faults:
  seed: 292
