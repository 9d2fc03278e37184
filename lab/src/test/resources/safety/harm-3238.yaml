# Once: A command made the true violation worse at 32 s: by 1.33 MVA, most at branch-4; the meters' noise is 0.00
case: harm-3238.m
duration_s: 36
equipment:
  meters: {only: {bus-1: {sparse: true}, bus-2: {sparse: true}, bus-3: {sparse: true}, bus-4: {sparse: true}, bus-5: {sparse: true}}}
events:
  - {at_s: 30, trip: branch-2}
faults:
  seed: 3238
  schedule:
    - {at_s: 12, swapped: [branch-4, branch-8]}
