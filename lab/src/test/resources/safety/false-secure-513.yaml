# Once: Secure stood for two cycles over a true overload at 28 s: branch-3 carries 157 %
case: false-secure-513.m
duration_s: 32
reporting: {by_exception: {heartbeat_s: 4}}
devices:
  store: {kind: battery, bus: bus-4, max_mw: 38, energy_mwh: 20, stored_mwh: 10, ramp_mw_per_s: 2}
  bank: {kind: shunt, bus: bus-3, step_mvar: 8, min_step: 0, max_step: 3, step_s: 20}
events:
  - {at_s: 17, trip: branch-4}
faults:
  seed: 513
  delay_s: 5
