# Once: A command made the true violation worse at 276 s: by 0.21 MVA, most at branch-178; the meters' noise is 0.00
case: 'ieee118'
duration_s: 280
controller:
  restore: true
events:
  - {at_s: 28, trip: branch-107}
faults:
  seed: 3319
  schedule:
    - {at_s: 28, swapped: [branch-105, branch-132]}
