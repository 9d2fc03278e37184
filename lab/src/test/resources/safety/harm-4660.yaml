# Once: A command made the true violation worse at 40 s: by 1.54 MVA, most at branch-8; the meters' noise is 0.43
case: harm-4660.m
duration_s: 44
devices:
  store: {kind: battery, bus: bus-4, max_mw: 17, energy_mwh: 20, stored_mwh: 10, ramp_mw_per_s: 2}
equipment:
  preset: typical
events:
  - {at_s: 32, trip: branch-7}
  - {at_s: 37, add_load: bus-4, mw: 6, mvar: 3}
faults:
  seed: 4660
