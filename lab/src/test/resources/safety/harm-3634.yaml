# Once: A command made the true violation worse at 60 s: by 0.87 MVA, most at branch-7; the meters' noise is 0.00
case: harm-3634.m
duration_s: 64
devices:
  store: {kind: battery, bus: bus-8, max_mw: 37, energy_mwh: 20, stored_mwh: 10, ramp_mw_per_s: 2}
equipment:
  meters: {sparse: true}
events:
  - {at_s: 12, trip: branch-1}
  - {at_s: 25, add_load: bus-8, mw: 17, mvar: 1}
faults:
  seed: 3634
  schedule:
    - {at_s: 0, stuck: branch-7}
