# Once: A command made the true violation worse at 130 s: by 0.07 MVA, most at branch-4; the meters' noise is 0.00
case: harm-181.m
duration_s: 134
events:
  - {at_s: 53, trip: gen-2}
faults:
  seed: 181
  delay_commands_s: 5
