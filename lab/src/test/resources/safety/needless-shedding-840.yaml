# Once: More load was shed than without the faults at 5 s: 2 steps of load, where 0 did
case: needless-shedding-840.m
duration_s: 9
limits:
  temporary_ratings: {branch-2: [{limit: 88, for_s: 94}]}
devices:
  load: {kind: sheddable_load, bus: bus-2, step_mw: 3, max_step: 8, step_s: 4}
equipment:
  meters: {only: {bus-1: {sparse: true}, bus-2: {sparse: true}, bus-3: {sparse: true}, bus-4: {sparse: true}, bus-5: {sparse: true}, bus-6: {sparse: true}, bus-7: {sparse: true}, bus-8: {sparse: true}, bus-9: {sparse: true}}}
faults:
  seed: 840
  schedule:
    - {at_s: 0, swapped: [branch-2, branch-4]}
