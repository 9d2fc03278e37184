# One of the two lines into the city trips. The cycle is short, so that the example is.
case: ../five-bus.m
duration_s: 300
stop_after_clear_s: 5
controller: {cycle_s: 2}
ramps: {mw_per_s: 1.5, pu_per_s: 0.0006}
devices:
  shifter: {kind: phase_shifter, branch: branch-1, step_deg: 0.5, min_step: -1, max_step: 1, step_s: 2}
events:
  - {at_s: 4, trip: branch-2}
