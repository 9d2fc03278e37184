# Once: A command made the true violation worse at 136 s: by 0.53 MVA, most at branch-4; the meters' noise is 0.00
case: harm-3758.m
duration_s: 140
devices:
  load: {kind: sheddable_load, bus: bus-3, step_mw: 5, max_step: 8, step_s: 4}
  store: {kind: battery, bus: bus-3, max_mw: 25, energy_mwh: 20, stored_mwh: 10, ramp_mw_per_s: 2}
events:
  - {at_s: 39, trip: branch-8}
  - {at_s: 66, trip: branch-3}
  - {at_s: 62, trip: gen-2}
faults:
  seed: 3758
