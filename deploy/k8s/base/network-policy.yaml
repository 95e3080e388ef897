# Only nodes reach the cluster port. The HTTP port is open to this namespace, and to namespaces with the label
# hen-access=true, such as those of the ingress controller, Prometheus and KEDA.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: hen
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: hen }
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: hen }
      ports:
        - { port: 4053, protocol: TCP }
    - from:
        - podSelector: {}
        - namespaceSelector:
            matchLabels: { hen-access: "true" }
      ports:
        - { port: 8080, protocol: TCP }
