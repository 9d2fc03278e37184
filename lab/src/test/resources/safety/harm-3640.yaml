# Once: A command made the true violation worse at 68 s: by 0.12 MVA, most at branch-12; the meters' noise is 0.00
case: harm-3640.m
duration_s: 72
equipment:
  meters: {sparse: true}
events:
  - {at_s: 29, trip: branch-5}
  - {at_s: 53, trip: branch-9}
  - {at_s: 61, add_load: bus-6, mw: 12, mvar: 7}
faults:
  seed: 3640
  schedule:
    - {at_s: 0, until_s: 69, bad_quality: branch-12}
