# Once: A command made the true violation worse at 80 s: by 0.69 MVA, most at branch-1; the meters' noise is 0.52
case: harm-4961.m
duration_s: 84
controller:
  security: secure
equipment:
  preset: typical
events:
  - {at_s: 32, trip: branch-9}
  - {at_s: 76, trip: branch-7}
faults:
  seed: 4961
