# Once: A command made the true violation worse at 44 s: by 3.12 MVA, most at branch-78; the meters' noise is 0.00
case: 'ieee118'
duration_s: 48
events:
  - {at_s: 17, trip: branch-71}
faults:
  seed: 3495
