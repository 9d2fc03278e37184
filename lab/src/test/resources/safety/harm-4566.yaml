# Once: A command made the true violation worse at 47 s: by 0.06 MVA, most at branch-8; the meters' noise is 0.00
case: harm-4566.m
duration_s: 51
equipment:
  meters: {only: {bus-1: {sparse: true}, bus-2: {sparse: true}, bus-3: {sparse: true}, bus-4: {sparse: true}, bus-5: {sparse: true}, bus-6: {sparse: true}, bus-7: {sparse: true}, bus-8: {sparse: true}}}
events:
  - {at_s: 36, trip: branch-12}
faults:
  seed: 4566
  delay_commands_s: 5
  schedule:
    - {at_s: 36, gross_error: branch-8, quantity: p_from_mw, factor: 0.0}
