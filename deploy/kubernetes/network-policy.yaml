# Only members reach members, on any port, since a launcher listens on any free one.
# Any pod may read the metrics.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: arenasim
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: arenasim
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: arenasim
    - from:
        - namespaceSelector: {}
      ports:
        - port: 9551
