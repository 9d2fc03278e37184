# Once: A command made the true violation worse at 136 s: by 0.21 MVA, most at branch-4; the meters' noise is 0.00
case: harm-4562.m
duration_s: 140
equipment:
  meters: {only: {bus-1: {sparse: true}, bus-2: {sparse: true}, bus-3: {sparse: true}, bus-4: {sparse: true}, bus-5: {sparse: true}, bus-6: {sparse: true}}}
events:
  - {at_s: 35, trip: branch-7}
faults:
  seed: 4562
  susceptance_error: 0.2
  schedule:
    - {at_s: 35, frozen: bus-5}
