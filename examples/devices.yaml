# The five-bus trip again, with slow units. A battery at North takes up power until its unit has
# come down, and then hands over. When the line is back, everything returns to where it was.
case: five-bus.m
duration_s: 900
ramps: {mw_per_s: 0.15}
devices:
  store: {kind: battery, bus: bus-2, max_mw: 40, energy_mwh: 20, stored_mwh: 5, ramp_mw_per_s: 5}
  shifter: {kind: phase_shifter, branch: branch-1, step_deg: 0.5, min_step: -2, max_step: 2, step_s: 10}
  works: {kind: sheddable_load, bus: bus-3, step_mw: 5, max_step: 6, step_s: 4}
controller: {restore: true}
events:
  - {at_s: 12, trip: branch-2}
  - {at_s: 500, close: branch-2}
