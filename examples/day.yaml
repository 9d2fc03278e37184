# A day of IEEE 118 with a load curve and random outages, to record and replay:
#   gridloop simulate examples/day.yaml --record out/day.csv.gz
#   gridloop replay out/day.csv.gz --case ieee118 --slices 8
case: ieee118
duration_s: 86399
start_time: 2026-03-02T00:00:00Z
load_swing: 0.05
random_outages: {per_day: 12, duration_s: 600, seed: 1}
reporting: {records: per_scan}
