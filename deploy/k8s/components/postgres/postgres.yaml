# A single database server, to start with. For one that fails over too, drop this file and point HEN_DATABASE at yours.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: hen-postgres
spec:
  serviceName: hen-postgres
  replicas: 1
  selector:
    matchLabels: { app.kubernetes.io/name: hen-postgres }
  template:
    metadata:
      labels: { app.kubernetes.io/name: hen-postgres }
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 999
        fsGroup: 999
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: postgres
          image: postgres:15
          env:
            - { name: POSTGRES_DB, value: hen }
            - { name: POSTGRES_USER, value: hen }
            - { name: PGDATA, value: /var/lib/postgresql/data/hen }
            - name: POSTGRES_PASSWORD
              valueFrom:
                secretKeyRef: { name: hen-postgres, key: password }
          ports:
            - { name: sql, containerPort: 5432 }
          readinessProbe:
            exec:
              command: [pg_isready, --host, 127.0.0.1, --username, hen]
          resources:
            requests: { cpu: 250m, memory: 512Mi }
            limits: { memory: 2Gi }
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: data, mountPath: /var/lib/postgresql/data }
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: { storage: 10Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: hen-postgres
spec:
  clusterIP: None
  selector: { app.kubernetes.io/name: hen-postgres }
  ports:
    - { name: sql, port: 5432, targetPort: sql }
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: hen-postgres
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: hen-postgres }
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: hen, app.kubernetes.io/component: coordinator }
      ports:
        - { port: 5432, protocol: TCP }
