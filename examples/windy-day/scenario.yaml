# A made-up market schedule that ignores the network. North is a wind farm, and on a windy day its two
# lines into the city are too weak for it. Compare a run with --no-control.
case: ../five-bus.m
overlay: overlay.csv
schedule: schedule.csv
duration_s: 86400
record_every_s: 300
controller: {restore: true}
