# Once: A command made the true violation worse at 40 s: by 3.02 MVA, most at branch-11; the meters' noise is 0.29
case: harm-1087.m
duration_s: 44
equipment:
  preset: typical
  meters: {sparse: true}
faults:
  seed: 1087
  schedule:
    - {at_s: 1, swapped: [branch-11, branch-6]}
