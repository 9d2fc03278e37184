# Once: A command made the true violation worse at 40 s: by 0.21 MVA, most at branch-5; the meters' noise is 0.00
case: harm-3206.m
duration_s: 44
devices:
  shifter: {kind: phase_shifter, branch: branch-5, step_deg: 0.5, min_step: -6, max_step: 6, step_s: 10}
events:
  - {at_s: 24, trip: branch-7}
faults:
  seed: 3206
