# Once: A command made the true violation worse at 132 s: by 1.06 MVA, most at branch-1; the meters' noise is 0.46
case: harm-4067.m
duration_s: 136
equipment:
  preset: typical
events:
  - {at_s: 20, trip: branch-3}
  - {at_s: 114, add_load: bus-2, mw: 26, mvar: 7}
faults:
  seed: 4067
  schedule:
    - {at_s: 47, until_s: 132, blackout: bus-1}
