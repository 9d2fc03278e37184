# Once: Secure stood for two cycles over a true overload at 44 s: branch-3 carries 109 %
case: false-secure-4449.m
duration_s: 48
devices:
  load: {kind: sheddable_load, bus: bus-3, step_mw: 4, max_step: 8, step_s: 4}
equipment:
  preset: typical
  meters: {sparse: true}
events:
  - {at_s: 36, trip: branch-13}
faults:
  seed: 4449
  drop_measurements: 0.2
  duplicate_measurements: 0.1
