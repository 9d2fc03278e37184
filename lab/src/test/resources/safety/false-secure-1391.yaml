# Once: Secure stood for two cycles over a true overload at 24 s: branch-5 carries 111 %
case: false-secure-1391.m
duration_s: 28
equipment:
  preset: typical
  meters: {only: {bus-1: {sparse: true}, bus-2: {sparse: true}, bus-3: {sparse: true}, bus-4: {sparse: true}, bus-5: {sparse: true}, bus-6: {sparse: true}}}
events:
  - {at_s: 19, trip: branch-4}
faults:
  seed: 1391
  schedule:
    - {at_s: 0, gross_error: branch-5, quantity: p_from_mw, factor: 0.8}
