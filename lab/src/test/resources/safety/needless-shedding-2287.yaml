# Once: More load was shed than without the faults at 21 s: 2 steps of load, where 0 did
case: needless-shedding-2287.m
duration_s: 25
devices:
  load: {kind: sheddable_load, bus: bus-9, step_mw: 2, max_step: 8, step_s: 4}
equipment:
  meters: {sparse: true}
faults:
  seed: 2287
  schedule:
    - {at_s: 14, gross_error: branch-10, quantity: q_from_mvar, factor: 10.0}
