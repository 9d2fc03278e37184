# Once: More load was shed than without the faults at 29 s: 3 steps of load, where 1 did
case: needless-shedding-637.m
duration_s: 33
limits:
  temporary_ratings: {branch-7: [{limit: 72, for_s: 80}]}
devices:
  load: {kind: sheddable_load, bus: bus-1, step_mw: 2, max_step: 8, step_s: 4}
equipment:
  meters: {sparse: true}
events:
  - {at_s: 19, trip: branch-8}
faults:
  seed: 637
  schedule:
    - {at_s: 0, blackout: bus-3}
