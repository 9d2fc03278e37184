# Once: Secure stood for two cycles over a true overload at 48 s: branch-8 carries 129 %
case: false-secure-4566.m
duration_s: 52
equipment:
  meters: {only: {bus-1: {sparse: true}, bus-2: {sparse: true}, bus-3: {sparse: true}, bus-4: {sparse: true}, bus-5: {sparse: true}, bus-6: {sparse: true}, bus-7: {sparse: true}, bus-8: {sparse: true}}}
events:
  - {at_s: 36, trip: branch-12}
faults:
  seed: 4566
  schedule:
    - {at_s: 36, gross_error: branch-8, quantity: p_from_mw, factor: 0.0}
