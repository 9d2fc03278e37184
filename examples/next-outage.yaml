# Nothing is overloaded yet. The controller moves units until the loss of any listed element would do no harm.
case: ieee118
duration_s: 1000
contingencies:
  - branch-31
  - gen-6
  - {name: double circuit 42-49, trip: [branch-66, branch-67]}
controller: {security: secure}
