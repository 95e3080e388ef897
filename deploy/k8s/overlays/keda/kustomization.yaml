# Scales the workers by pending tasks instead of CPU use. It needs KEDA in the cluster.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
# KEDA calls from its own namespace, so scaled-object.yaml spells this one out.
namespace: hen
resources:
  - ../../base
  - scaled-object.yaml
patches:
  - patch: |
      $patch: delete
      apiVersion: autoscaling/v2
      kind: HorizontalPodAutoscaler
      metadata:
        name: hen-worker
