# Once: More load was shed than without the faults at 85 s: 5 steps of load, where 3 did
case: needless-shedding-874.m
duration_s: 89
limits:
  temporary_ratings: {branch-2: [{limit: 101, for_s: 82}]}
devices:
  load: {kind: sheddable_load, bus: bus-3, step_mw: 6, max_step: 8, step_s: 4}
equipment:
  preset: typical
  meters: {only: {bus-1: {sparse: true}, bus-2: {sparse: true}, bus-3: {sparse: true}, bus-4: {sparse: true}, bus-5: {sparse: true}, bus-6: {sparse: true}, bus-7: {sparse: true}}}
events:
  - {at_s: 39, trip: branch-3}
faults:
  seed: 874
  drop_measurements: 0.2
  schedule:
    - {at_s: 46, stuck: branch-2}
