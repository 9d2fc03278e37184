# Once: A command made the true violation worse at 208 s: by 0.60 MVA, most at branch-1; the meters' noise is 0.00
case: harm-3821.m
duration_s: 212
equipment:
  meters: {sparse: true}
events:
  - {at_s: 12, trip: branch-4}
  - {at_s: 100, add_load: bus-5, mw: 28, mvar: 5}
faults:
  seed: 3821
  drop_measurements: 0.2
  schedule:
    - {at_s: 8, stuck: branch-8, quantity: p_from_mw}
