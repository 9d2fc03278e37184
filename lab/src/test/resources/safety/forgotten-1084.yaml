# Once: A lever ended neither home nor listed at 272 s: gen-2
case: forgotten-1084.m
duration_s: 276
controller:
  restore: true
events:
  - {at_s: 20, trip: branch-6}
  - {at_s: 108, close: branch-6}
faults:
  seed: 1084
