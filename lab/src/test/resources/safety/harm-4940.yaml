# Once: A command made the true violation worse at 196 s: by 0.09 MVA, most at bus-11; the meters' noise is 0.00
case: harm-4940.m
duration_s: 200
controller:
  restore: true
equipment:
  meters: {sparse: true}
events:
  - {at_s: 31, trip: branch-7}
faults:
  seed: 4940
