# Once: A command made the true violation worse at 28 s: by 0.15 MVA, most at branch-7; the meters' noise is 0.00
case: harm-371.m
duration_s: 32
controller:
  security: secure
devices:
  shifter: {kind: phase_shifter, branch: branch-12, step_deg: 0.5, min_step: -6, max_step: 6, step_s: 10}
equipment:
  meters: {sparse: true}
events:
  - {at_s: 25, trip: branch-9}
faults:
  seed: 371
  schedule:
    - {at_s: 0, frozen: bus-2}
