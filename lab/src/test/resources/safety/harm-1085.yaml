# Once: A command made the true violation worse at 180 s: by 0.06 MVA, most at branch-9; the meters' noise is 0.00
case: harm-1085.m
duration_s: 184
limits:
  temporary_ratings: {branch-9: [{limit: 87, for_s: 30}]}
devices:
  load: {kind: sheddable_load, bus: bus-9, step_mw: 5, max_step: 8, step_s: 4}
equipment:
  meters: {only: {bus-1: {sparse: true}, bus-2: {sparse: true}, bus-3: {sparse: true}, bus-4: {sparse: true}, bus-5: {sparse: true}, bus-6: {sparse: true}, bus-7: {sparse: true}, bus-8: {sparse: true}, bus-9: {sparse: true}}}
events:
  - {at_s: 39, trip: branch-1}
faults:
  seed: 1085
  drop_measurements: 0.2
  schedule:
    - {at_s: 0, until_s: 132, gross_error: branch-3, quantity: p_from_mw, factor: -1.0}
