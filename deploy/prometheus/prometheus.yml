global:
  scrape_interval: 4s
  evaluation_interval: 4s

rule_files: [alerts.yml]

scrape_configs:
  - job_name: gridloop
    static_configs:
      - targets: ["controller:9464", "standby:9464"]
