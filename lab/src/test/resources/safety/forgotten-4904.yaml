# Once: A lever ended neither home nor listed at 300 s: gen-3
case: forgotten-4904.m
duration_s: 300
controller:
  restore: true
devices:
  store: {kind: battery, bus: bus-2, max_mw: 14, energy_mwh: 20, stored_mwh: 10, ramp_mw_per_s: 2}
  shifter: {kind: phase_shifter, branch: branch-1, step_deg: 0.5, min_step: -6, max_step: 6, step_s: 10}
events:
  - {at_s: 35, trip: branch-4}
faults:
  seed: 4904
  delay_s: 5
  schedule:
    - {at_s: 34, stuck: gen-3, quantity: p_mw}
