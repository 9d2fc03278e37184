# Once: A command made the true violation worse at 148 s: by 0.26 MVA, most at branch-11; the meters' noise is 0.00
case: harm-3185.m
duration_s: 152
events:
  - {at_s: 16, trip: branch-2}
  - {at_s: 70, trip: gen-3}
  - {at_s: 145, close: branch-2}
faults:
  seed: 3185
  schedule:
    - {at_s: 0, swapped: [branch-11, branch-10]}
