# Once: Secure stood for two cycles over a true overload at 20 s: branch-10 carries 145 %
case: false-secure-494.m
duration_s: 24
equipment:
  preset: typical
  meters: {sparse: true}
events:
  - {at_s: 16, trip: branch-9}
faults:
  seed: 494
  schedule:
    - {at_s: 16, frozen: bus-10}
