# Needs a secret called arenasim-tls; docs/deploy.md has the commands.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - nodes.yaml
  - launcher.yaml
  - network-policy.yaml
images:
  - name: arenasim
    newTag: 0.12.0
