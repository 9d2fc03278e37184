# Once: A command made the true violation worse at 120 s: by 0.15 MVA, most at bus-5; the meters' noise is 0.00
case: harm-3101.m
duration_s: 124
equipment:
  meters: {sparse: true}
events:
  - {at_s: 87, trip: gen-2}
faults:
  seed: 3101
