apiVersion: 1
providers:
  - name: HenCluster
    type: file
    options:
      path: /etc/hen/dashboards
