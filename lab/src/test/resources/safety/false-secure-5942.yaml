# Once: Secure stood for two cycles over a true overload at 32 s: branch-15 carries 152 %
case: false-secure-5942.m
duration_s: 36
equipment:
  meters: {only: {bus-1: {sparse: true}, bus-2: {sparse: true}, bus-3: {sparse: true}, bus-4: {sparse: true}, bus-5: {sparse: true}, bus-6: {sparse: true}, bus-7: {sparse: true}, bus-8: {sparse: true}, bus-9: {sparse: true}, bus-10: {sparse: true}, bus-11: {sparse: true}, bus-12: {sparse: true}}}
events:
  - {at_s: 17, trip: branch-1}
faults:
  seed: 5942
  schedule:
    - {at_s: 15, stuck: branch-15, quantity: p_from_mw}
