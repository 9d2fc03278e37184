# Once: Secure stood for two cycles over a true overload at 76 s: branch-8 carries 108 %
case: false-secure-3978.m
duration_s: 80
equipment:
  meters: {only: {bus-1: {sparse: true}, bus-2: {sparse: true}, bus-3: {sparse: true}, bus-4: {sparse: true}, bus-5: {sparse: true}, bus-6: {sparse: true}, bus-7: {sparse: true}, bus-8: {sparse: true}, bus-9: {sparse: true}, bus-10: {sparse: true}}}
events:
  - {at_s: 19, trip: branch-10}
faults:
  seed: 3978
  schedule:
    - {at_s: 12, frozen: bus-1}
