# Once: Secure stood for two cycles over a true overload at 28 s: branch-4 carries 153 %
case: false-secure-3614.m
duration_s: 32
devices:
  bank: {kind: shunt, bus: bus-4, step_mvar: 8, min_step: 0, max_step: 3, step_s: 20}
equipment:
  meters: {only: {bus-1: {sparse: true}, bus-2: {sparse: true}, bus-3: {sparse: true}, bus-4: {sparse: true}, bus-5: {sparse: true}, bus-6: {sparse: true}}}
events:
  - {at_s: 17, trip: branch-5}
faults:
  seed: 3614
  drop_measurements: 0.2
