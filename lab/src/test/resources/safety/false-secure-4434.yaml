# Once: Secure stood for two cycles over a true overload at 24 s: branch-6 carries 129 %
case: false-secure-4434.m
duration_s: 28
reporting: {by_exception: {heartbeat_s: 4}}
equipment:
  preset: typical
events:
  - {at_s: 20, trip: branch-5}
faults:
  seed: 4434
  schedule:
    - {at_s: 20, swapped: [branch-6, branch-5]}
