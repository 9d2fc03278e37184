# One of the two lines into the city trips. The other may carry up to 180 MVA for two minutes.
case: five-bus.m
duration_s: 100
limits:
  temporary_ratings:
    branch-3: [{limit: 180, for_s: 120}]
events:
  - {at_s: 12, trip: branch-2}
