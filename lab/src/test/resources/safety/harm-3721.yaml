# Once: A command made the true violation worse at 56 s: by 1.26 MVA, most at branch-4; the meters' noise is 0.36
case: harm-3721.m
duration_s: 60
devices:
  store: {kind: battery, bus: bus-4, max_mw: 11, energy_mwh: 20, stored_mwh: 10, ramp_mw_per_s: 2}
equipment:
  preset: typical
  meters: {only: {bus-1: {sparse: true}, bus-2: {sparse: true}, bus-3: {sparse: true}, bus-4: {sparse: true}, bus-5: {sparse: true}, bus-6: {sparse: true}, bus-7: {sparse: true}, bus-8: {sparse: true}}}
events:
  - {at_s: 16, trip: branch-3}
faults:
  seed: 3721
  schedule:
    - {at_s: 25, until_s: 61, swapped: [branch-10, branch-4]}
