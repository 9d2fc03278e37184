# Once: A command made the true violation worse at 60 s: by 3.12 MVA, most at branch-78; the meters' noise is 0.00
case: 'ieee118'
duration_s: 64
events:
  - {at_s: 33, trip: branch-71}
faults:
  seed: 4427
