apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: hen-coordinator
spec:
  replicas: 3
  volumeClaimTemplates: null
  template:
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
            - name: HEN_DATA
              $patch: delete
          volumeMounts:
            - mountPath: /data
              $patch: delete
