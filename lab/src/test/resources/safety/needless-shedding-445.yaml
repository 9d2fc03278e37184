# Once: More load was shed than without the faults at 129 s: 2 steps of load, where 0 did
case: needless-shedding-445.m
duration_s: 133
limits:
  temporary_ratings: {branch-4: [{limit: 73, for_s: 100}]}
devices:
  load: {kind: sheddable_load, bus: bus-5, step_mw: 6, max_step: 8, step_s: 4}
events:
  - {at_s: 28, trip: branch-9}
faults:
  seed: 445
  schedule:
    - {at_s: 30, swapped: [branch-4, branch-8]}
