# IEEE 118 loses the line from bus 23 to bus 25, as in the paper's dynamic test, but on a plant
# with slow units and imperfect meters. Once the line is back, the units return.
case: ieee118
duration_s: 900
simulation: dynamic
q_limits: true
equipment: {preset: typical}
controller: {restore: true, security: watch}
events:
  - {at_s: 20, trip: branch-31}
  - {at_s: 400, close: branch-31}
