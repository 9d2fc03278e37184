groups:
  - name: gridloop
    rules:
      - alert: GridloopDown
        expr: absent(gridloop_controller_up)
        for: 20s
        labels: {severity: critical}
        annotations: {summary: No controller is running.}
      - alert: GridloopNoStandby
        expr: count(gridloop_controller_up) == 1
        for: 5m
        labels: {severity: warning}
        annotations: {summary: Only one controller is running.}
      - alert: GridloopStalled
        expr: max by (instance) (gridloop_stalled) == 1
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.instance }} is running, but is not getting on with its input."}
      - alert: GridloopRegistryAway
        expr: sum(rate(gridloop_registry_waits_total[1m])) > 0
        for: 1m
        labels: {severity: warning}
        annotations: {summary: Records are waiting or rejected for want of their schemas.}
      - alert: GridloopSilent
        expr: time() - max by (grid) (max_over_time(gridloop_last_decision_timestamp_seconds[1h])) > 30
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.grid }} has had no decision for 30 s."}
      - alert: GridloopHolding
        expr: max by (grid, state) (gridloop_state{state=~"holding|stale"}) == 1
        for: 20s
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.grid }} is {{ $labels.state }}, and is not being protected."}
      - alert: GridloopBeyondReach
        expr: max by (grid) (gridloop_state{state="beyond_reach"}) == 1
        labels: {severity: critical}
        annotations: {summary: "The generators of {{ $labels.grid }} cannot end a violation."}
      - alert: GridloopTemporaryRating
        expr: max by (grid) (gridloop_rating_alarms) > 0
        labels: {severity: critical}
        annotations: {summary: "An overload on {{ $labels.grid }} will outlast its temporary rating."}
      - alert: GridloopLongViolation
        expr: max by (grid) (gridloop_violations) > 0
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.grid }} has had violations for 10 minutes."}
      - alert: GridloopLagging
        expr: max by (grid) (gridloop_lag_seconds) > 4
        for: 20s
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.grid }} is more than a cycle behind, so it gets no commands."}
      - alert: GridloopClockOffset
        expr: max by (grid) (abs(gridloop_clock_offset_seconds)) > 6
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "The clock of {{ $labels.grid }} is off, so its commands expire at the wrong time."}
      - alert: GridloopLoadShed
        expr: max by (grid) (gridloop_shed_load_mw) > 0
        labels: {severity: critical}
        annotations: {summary: "{{ $value }} MW of load are shed in {{ $labels.grid }}."}
      - alert: GridloopPlantUnreachable
        expr: max by (instance) (gridloop_opcua_connected) == 0
        for: 20s
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.instance }} has no session with its OPC UA server."}
      - alert: GridloopWriteRefused
        expr: sum(increase(gridloop_opcua_writes_total{result="refused"}[5m])) > 0
        labels: {severity: critical}
        annotations: {summary: The plant refuses set-points.}
      - alert: GridloopRejecting
        expr: sum by (cause) (rate(gridloop_rejected_total[5m])) > 0
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "Input keeps being rejected: {{ $labels.cause }}."}
