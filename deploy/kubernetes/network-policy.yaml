# Only members reach members. No port is named, as a launcher listens on any free one.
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
