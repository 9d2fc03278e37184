# Once: A command made the true violation worse at 48 s: by 3.11 MVA, most at branch-78; the meters' noise is 0.00
case: 'ieee118'
duration_s: 52
events:
  - {at_s: 24, trip: branch-71}
faults:
  seed: 4916
