# Once: A command made the true violation worse at 32 s: by 0.38 MVA, most at bus-5; the meters' noise is 0.00
case: harm-20.m
duration_s: 36
equipment:
  meters: {sparse: true}
events:
  - {at_s: 29, trip: gen-3}
faults:
  seed: 20
  drop_topology: 1
