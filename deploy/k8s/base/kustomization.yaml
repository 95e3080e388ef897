# One coordinator that keeps its jobs in SQLite, and workers that scale with their CPU use.
# It expects the secrets hen-token and hen-tls; docs/deployment.md says how to make them.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - coordinator.yaml
  - worker.yaml
  - network-policy.yaml
configMapGenerator:
  - name: hen-cluster
    literals:
      - HEN_JOIN=hen-coordinator-0.hen-coordinator:4053
      - HEN_TLS=/etc/hen/tls
      - HEN_URLS=http://*:8080
images:
  - name: hencluster
    newTag: 0.3.0
