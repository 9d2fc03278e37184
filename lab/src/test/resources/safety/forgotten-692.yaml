# Once: A lever ended neither home nor listed at 300 s: gen-2
case: forgotten-692.m
duration_s: 300
controller:
  restore: true
equipment:
  preset: typical
events:
  - {at_s: 27, trip: branch-1}
  - {at_s: 82, trip: branch-2}
  - {at_s: 44, mode: off}
  - {at_s: 53, mode: closed-loop}
faults:
  seed: 692
