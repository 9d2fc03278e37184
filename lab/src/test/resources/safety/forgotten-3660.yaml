# Once: A lever ended neither home nor listed at 196 s: gen-3
case: forgotten-3660.m
duration_s: 200
controller:
  restore: true
events:
  - {at_s: 13, trip: branch-7}
  - {at_s: 134, close: branch-7}
  - {at_s: 43, mode: off}
  - {at_s: 96, mode: closed-loop}
faults:
  seed: 3660
  drop_measurements: 0.2
  duplicate_measurements: 0.1
  schedule:
    - {at_s: 25, until_s: 67, swapped: [branch-3, branch-5]}
