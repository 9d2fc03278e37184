# Once: A command made the true violation worse at 72 s: by 0.24 MVA, most at branch-8; the meters' noise is 0.20
case: harm-1159.m
duration_s: 76
reporting: {by_exception: {heartbeat_s: 4}}
events:
  - {at_s: 30, trip: branch-4}
faults:
  seed: 1159
  delay_s: 5
  schedule:
    - {at_s: 31, frozen: bus-2}
