# Once: More load was shed than without the faults at 65 s: 8 steps of load, where 6 did
case: needless-shedding-2129.m
duration_s: 300
limits:
  temporary_ratings: {branch-3: [{limit: 89, for_s: 95}]}
devices:
  load: {kind: sheddable_load, bus: bus-3, step_mw: 2, max_step: 8, step_s: 4}
equipment:
  preset: typical
events:
  - {at_s: 34, trip: branch-12}
  - {at_s: 78, trip: branch-13}
faults:
  seed: 2129
  schedule:
    - {at_s: 0, stuck: gen-7, quantity: p_mw}
