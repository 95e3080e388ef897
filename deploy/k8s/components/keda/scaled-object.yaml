apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: hen-worker
  # KEDA refuses a workload that has an autoscaler, unless it is told to take over the one of this name: the base's.
  annotations:
    scaledobject.keda.sh/transfer-hpa-ownership: "true"
spec:
  scaleTargetRef: { name: hen-worker }
  advanced:
    horizontalPodAutoscalerConfig: { name: hen-worker }
  # A job asks for no task until there is a worker.
  minReplicaCount: 1
  maxReplicaCount: 16
  triggers:
    # A job keeps a few more tasks pending than there are threads. With a target of one worker's threads, workers
    # are added for as long as the jobs can use them.
    - type: metrics-api
      metadata:
        # KEDA calls from its own namespace, so this spells out ours.
        url: http://hen.hen.svc:8080/api/cluster
        valueLocation: pendingTasks
        targetValue: "2"
        authMode: bearer
      authenticationRef: { name: hen-token }
---
apiVersion: keda.sh/v1alpha1
kind: TriggerAuthentication
metadata:
  name: hen-token
spec:
  secretTargetRef:
    - { parameter: token, name: hen-token, key: token }
