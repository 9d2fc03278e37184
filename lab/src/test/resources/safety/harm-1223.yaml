# Once: A command made the true violation worse at 176 s: by 0.37 MVA, most at branch-7; the meters' noise is 0.31
case: harm-1223.m
duration_s: 180
devices:
  load: {kind: sheddable_load, bus: bus-4, step_mw: 6, max_step: 8, step_s: 4}
equipment:
  preset: typical
events:
  - {at_s: 36, trip: branch-4}
  - {at_s: 94, trip: branch-8}
  - {at_s: 56, trip: gen-3}
faults:
  seed: 1223
