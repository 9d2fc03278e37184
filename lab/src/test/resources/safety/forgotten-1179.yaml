# Once: A lever ended neither home nor listed at 264 s: gen-3
case: forgotten-1179.m
duration_s: 268
controller:
  restore: true
events:
  - {at_s: 12, trip: branch-6}
  - {at_s: 68, trip: branch-4}
faults:
  seed: 1179
