# Once: More load was shed than without the faults at 69 s: 2 steps of load, where 0 did
case: needless-shedding-3469.m
duration_s: 73
devices:
  load: {kind: sheddable_load, bus: bus-9, step_mw: 6, max_step: 8, step_s: 4}
  store: {kind: battery, bus: bus-9, max_mw: 28, energy_mwh: 20, stored_mwh: 10, ramp_mw_per_s: 2}
equipment:
  preset: typical
  meters: {sparse: true}
events:
  - {at_s: 38, trip: branch-9}
faults:
  seed: 3469
  drop_measurements: 0.2
  delay_s: 5
  schedule:
    - {at_s: 3, blackout: bus-12}
