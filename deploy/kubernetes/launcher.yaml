# A pod to give commands from with `kubectl exec`: nodes must be able to connect back to a launcher.
apiVersion: v1
kind: Pod
metadata:
  name: arenasim-launcher
  labels:
    app.kubernetes.io/name: arenasim
    app.kubernetes.io/component: launcher
spec:
  automountServiceAccountToken: false
  terminationGracePeriodSeconds: 1
  securityContext:
    runAsNonRoot: true
    fsGroup: 10001
    seccompProfile:
      type: RuntimeDefault
  containers:
    - name: launcher
      image: arenasim
      command: [sleep, infinity]
      resources:
        limits:
          cpu: "1"
          memory: 1Gi
      securityContext:
        allowPrivilegeEscalation: false
        capabilities:
          drop: [ALL]
      volumeMounts:
        - {name: tls, mountPath: /tls, readOnly: true}
        - {name: results, mountPath: /work}
  volumes:
    - name: tls
      secret:
        secretName: arenasim-tls
    - name: results
      emptyDir: {}
