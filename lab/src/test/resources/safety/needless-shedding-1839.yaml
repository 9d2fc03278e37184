# Once: More load was shed than without the faults at 237 s: 3 steps of load, where 1 did
case: needless-shedding-1839.m
duration_s: 241
reporting: {by_exception: {heartbeat_s: 4}}
devices:
  load: {kind: sheddable_load, bus: bus-9, step_mw: 3, max_step: 8, step_s: 4}
  shifter: {kind: phase_shifter, branch: branch-8, step_deg: 0.5, min_step: -6, max_step: 6, step_s: 10}
equipment:
  meters: {sparse: true}
events:
  - {at_s: 19, trip: branch-9}
  - {at_s: 174, close: branch-9}
faults:
  seed: 1839
  schedule:
    - {at_s: 58, swapped: [branch-8, branch-5]}
