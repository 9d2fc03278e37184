# Once: A command made the true violation worse at 172 s: by 0.06 MVA, most at branch-3; the meters' noise is 0.00
case: harm-2.m
duration_s: 176
equipment:
  meters: {sparse: true}
events:
  - {at_s: 22, trip: branch-10}
faults:
  seed: 2
  schedule:
    - {at_s: 5, stuck: branch-3}
