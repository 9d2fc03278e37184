# A plant for a trial deployment: IEEE 118 with typical equipment, a load curve and an outage about
# every half hour, for a week.
#   gridloop simulate examples/live.yaml --paced
case: ieee118
duration_s: 604800
equipment: {preset: typical, load_wander: 0}
load_swing: 0.03
random_outages: {per_day: 48, duration_s: 600, seed: 1}
