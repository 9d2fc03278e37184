# Once: A command made the true violation worse at 124 s: by 1.03 MVA, most at branch-8; the meters' noise is 0.00
case: harm-3535.m
duration_s: 128
devices:
  store: {kind: battery, bus: bus-6, max_mw: 30, energy_mwh: 20, stored_mwh: 10, ramp_mw_per_s: 2}
events:
  - {at_s: 26, trip: branch-6}
  - {at_s: 45, trip: gen-4}
  - {at_s: 100, close: branch-6}
faults:
  seed: 3535
  drop_measurements: 0.2
