# Once: Secure stood for two cycles over a true overload at 56 s: branch-2 carries 116 %
case: false-secure-752.m
duration_s: 60
equipment:
  meters: {only: {bus-1: {sparse: true}, bus-2: {sparse: true}, bus-3: {sparse: true}, bus-4: {sparse: true}, bus-5: {sparse: true}, bus-6: {sparse: true}, bus-7: {sparse: true}, bus-8: {sparse: true}, bus-9: {sparse: true}, bus-10: {sparse: true}}}
events:
  - {at_s: 24, trip: branch-4}
faults:
  seed: 752
  schedule:
    - {at_s: 1, swapped: [branch-13, branch-2]}
