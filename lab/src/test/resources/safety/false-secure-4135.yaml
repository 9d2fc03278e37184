# Once: Secure stood for two cycles over a true overload at 192 s: branch-4 carries 107 %
case: false-secure-4135.m
duration_s: 196
devices:
  load: {kind: sheddable_load, bus: bus-4, step_mw: 5, max_step: 8, step_s: 4}
equipment:
  meters: {sparse: true}
events:
  - {at_s: 23, trip: branch-3}
faults:
  seed: 4135
  drop_measurements: 0.2
  schedule:
    - {at_s: 23, gross_error: branch-4, quantity: q_from_mvar, factor: 0.0}
