# Once: A lever ended neither home nor listed at 44 s: store
case: 'ieee118'
duration_s: 48
devices:
  store: {kind: battery, bus: bus-29, max_mw: 14, energy_mwh: 20, stored_mwh: 10, ramp_mw_per_s: 2}
events:
  - {at_s: 26, trip: branch-34}
faults:
  seed: 2271
  schedule:
    - {at_s: 10, frozen: bus-29}
