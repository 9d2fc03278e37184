# IEEE 118 loses the line from bus 15 to bus 17, which overloads three others.
case: ieee118
duration_s: 200
events:
  - {at_s: 8, trip: branch-21}
