# Once: More load was shed than without the faults at 154 s: 8 steps of load, where 0 did
case: needless-shedding-482.m
duration_s: 158
controller:
  security: secure
limits:
  temporary_ratings: {branch-7: [{limit: 79, for_s: 87}]}
devices:
  load: {kind: sheddable_load, bus: bus-8, step_mw: 2, max_step: 8, step_s: 4}
equipment:
  meters: {sparse: true}
events:
  - {at_s: 17, trip: branch-6}
  - {at_s: 154, close: branch-6}
faults:
  seed: 482
  schedule:
    - {at_s: 25, gross_error: branch-7, quantity: p_from_mw, factor: 10.0}
