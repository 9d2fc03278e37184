# Once: A command made the true violation worse at 44 s: by 0.16 MVA, most at branch-1; the meters' noise is 0.00
case: harm-4605.m
duration_s: 48
events:
  - {at_s: 37, trip: branch-5}
faults:
  seed: 4605
  delay_commands_s: 5
