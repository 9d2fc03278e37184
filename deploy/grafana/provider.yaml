apiVersion: 1
providers:
  - name: gridloop
    options: {path: /var/lib/grafana/dashboards}
