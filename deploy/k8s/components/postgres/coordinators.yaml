# The volumes of the base stay, with any jobs on them: a StatefulSet that runs cannot change its claims.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: hen-coordinator
spec:
  replicas: 3
  template:
    metadata:
      labels: { hen-store: postgres }
    spec:
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app.kubernetes.io/name: hen, app.kubernetes.io/component: coordinator }
      containers:
        - name: hen
          env:
            - name: POSTGRES_PASSWORD
              valueFrom:
                secretKeyRef: { name: hen-postgres, key: password }
            - name: HEN_DATABASE
              value: Host=hen-postgres:5432;Database=hen;Username=hen;Password=$(POSTGRES_PASSWORD)
            # PostgreSQL does not tell how full its volume is. The rest of the 10Gi is for its log and its dead rows.
            - name: HEN_MAX_STORE_MB
              value: "6000"
---
# While this is rolled out over the base, a coordinator is still on SQLite. No request may reach it.
apiVersion: v1
kind: Service
metadata:
  name: hen
spec:
  selector: { hen-store: postgres }
