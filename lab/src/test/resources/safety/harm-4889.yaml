# Once: A command made the true violation worse at 44 s: by 0.37 MVA, most at branch-1; the meters' noise is 0.00
case: harm-4889.m
duration_s: 48
equipment:
  meters: {only: {bus-1: {sparse: true}, bus-2: {sparse: true}, bus-3: {sparse: true}, bus-4: {sparse: true}, bus-5: {sparse: true}, bus-6: {sparse: true}, bus-7: {sparse: true}, bus-8: {sparse: true}, bus-9: {sparse: true}, bus-10: {sparse: true}}}
events:
  - {at_s: 32, trip: branch-2}
faults:
  seed: 4889
  drop_commands: 0.1
  schedule:
    - {at_s: 0, blackout: bus-4}
