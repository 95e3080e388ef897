# Three coordinators on PostgreSQL: one runs the jobs, and another takes over when it dies.
# It expects the secret hen-postgres too.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - postgres.yaml
configMapGenerator:
  - name: hen-cluster
    behavior: merge
    literals:
      - HEN_JOIN=hen-coordinator-0.hen-coordinator:4053,hen-coordinator-1.hen-coordinator:4053,hen-coordinator-2.hen-coordinator:4053
patches:
  - path: coordinators.yaml
