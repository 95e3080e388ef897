scrape_configs:
  # The active coordinator reports on every job and worker. With several coordinators, list them all.
  - job_name: hen
    scrape_interval: 2s
    authorization:
      credentials_file: /etc/hen/token
    static_configs:
      - targets: ["coordinator:8080"]
