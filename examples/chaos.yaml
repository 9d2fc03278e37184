# The line trip, with bad links, a wrong model, a lost switching record, a blackout and a stuck meter.
case: ieee118
duration_s: 400
events:
  - {at_s: 8, trip: branch-21}
faults:
  seed: 1
  drop_measurements: 0.3
  duplicate_measurements: 0.1
  delay_s: 6
  drop_commands: 0.1
  drop_topology: 1.0
  susceptance_error: 0.2
  schedule:
    - {at_s: 40, until_s: 70, blackout: all}
    - {at_s: 20, stuck: branch-26, quantity: p_from_mw}
