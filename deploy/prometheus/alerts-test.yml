rule_files: [alerts.yml]
evaluation_interval: 10s

tests:
  - name: losing one controller warns, and losing both is critical
    interval: 1m
    input_series:
      - {series: 'gridloop_controller_up{job="kubernetes-pods", instance="a"}', values: 1x9 stale}
    alert_rule_test:
      - {eval_time: 8m, alertname: GridloopDown, exp_alerts: []}
      - eval_time: 8m
        alertname: GridloopNoStandby
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: Only one controller is running.}
      - eval_time: 11m
        alertname: GridloopDown
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: No controller is running.}

  - name: a grid that moves to the standby is not silent, and one that vanishes is
    interval: 10s
    input_series:
      - {series: 'gridloop_last_decision_timestamp_seconds{grid="north", instance="a"}', values: 0 10 stale}
      - {series: 'gridloop_last_decision_timestamp_seconds{grid="north", instance="b"}', values: _ _ 20+10x6}
      - {series: 'gridloop_last_decision_timestamp_seconds{grid="south", instance="a"}', values: 0 10 stale}
    alert_rule_test:
      - eval_time: 70s
        alertname: GridloopSilent
        exp_alerts:
          - exp_labels: {severity: critical, grid: south}
            exp_annotations: {summary: south has had no decision for 30 s.}

  - name: a clock that is an hour slow alerts, and one that is a second slow does not
    interval: 10s
    input_series:
      - {series: 'gridloop_clock_offset_seconds{grid="north"}', values: -3600x10}
      - {series: 'gridloop_clock_offset_seconds{grid="south"}', values: -1x10}
    alert_rule_test:
      - eval_time: 90s
        alertname: GridloopClockOffset
        exp_alerts:
          - exp_labels: {severity: critical, grid: north}
            exp_annotations: {summary: "The clock of north is off, so its commands expire at the wrong time."}

  - name: a stalled instance alerts at once
    interval: 10s
    input_series:
      - {series: 'gridloop_stalled{instance="a"}', values: 0 1}
    alert_rule_test:
      - eval_time: 10s
        alertname: GridloopStalled
        exp_alerts:
          - exp_labels: {severity: critical, instance: a}
            exp_annotations: {summary: "a is running, but is not getting on with its input."}

  - name: shed load alerts at once
    interval: 10s
    input_series:
      - {series: 'gridloop_shed_load_mw{grid="north"}', values: 0 15}
      - {series: 'gridloop_shed_load_mw{grid="south"}', values: 0 0}
    alert_rule_test:
      - eval_time: 10s
        alertname: GridloopLoadShed
        exp_alerts:
          - exp_labels: {severity: critical, grid: north}
            exp_annotations: {summary: "15 MW of load are shed in north."}
