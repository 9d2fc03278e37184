# Once: Secure stood for two cycles over a true overload at 40 s: branch-2 carries 118 %
case: false-secure-2429.m
duration_s: 44
equipment:
  meters: {only: {bus-1: {sparse: true}, bus-2: {sparse: true}, bus-3: {sparse: true}, bus-4: {sparse: true}, bus-5: {sparse: true}, bus-6: {sparse: true}}}
events:
  - {at_s: 33, trip: branch-5}
faults:
  seed: 2429
  schedule:
    - {at_s: 33, swapped: [branch-2, branch-5]}
