# IEEE 118 loses the line from bus 23 to bus 25, as in the paper's dynamic test, but on a plant
# with slow units and imperfect meters.
case: ieee118
duration_s: 480
simulation: dynamic
q_limits: true
equipment: {preset: typical}
events:
  - {at_s: 20, trip: branch-31}
