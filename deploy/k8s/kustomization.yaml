# Your deployment: the base, and any of the components. Apply it with `kubectl apply -k deploy/k8s`.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: hen
resources:
  - base
components:
# - components/postgres
# - components/keda
