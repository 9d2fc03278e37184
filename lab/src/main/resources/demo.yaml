# IEEE 118 loses the line from bus 23 to bus 25, as in the paper's dynamic test.
case: ieee118
duration_s: 420
simulation: dynamic
q_limits: true
events:
  - {at_s: 20, trip: branch-31}
