apiVersion: v1
kind: Service
metadata:
  name: arenasim
spec:
  clusterIP: None
  # The first pod has to resolve its own name to learn that it is the founder.
  publishNotReadyAddresses: true
  selector:
    app.kubernetes.io/name: arenasim
    app.kubernetes.io/component: node
  ports:
    - name: cluster
      port: 2551
    - name: metrics
      port: 9551
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: arenasim
spec:
  serviceName: arenasim
  replicas: 3
  podManagementPolicy: Parallel
  selector:
    matchLabels:
      app.kubernetes.io/name: arenasim
      app.kubernetes.io/component: node
  template:
    metadata:
      labels:
        app.kubernetes.io/name: arenasim
        app.kubernetes.io/component: node
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "9551"
    spec:
      automountServiceAccountToken: false
      # Kubernetes would set ARENASIM_PORT to the service's URL, and node.conf reads that variable.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 10001
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: node
          image: arenasim
          env:
            - name: ARENASIM_HOST
              valueFrom:
                fieldRef:
                  fieldPath: status.podIP
            - name: ARENASIM_JOIN
              value: arenasim-0.arenasim:2551
            - name: ARENASIM_TLS
              value: /tls
            - name: ARENASIM_METRICS_PORT
              value: "9551"
            - name: ARENASIM_METRICS_HOST
              value: 0.0.0.0
          ports:
            - name: cluster
              containerPort: 2551
            - name: metrics
              containerPort: 9551
          # /healthz fails until the node is in a cluster, for which it waits up to ten minutes.
          startupProbe:
            httpGet: {path: /healthz, port: metrics}
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 330
          readinessProbe:
            httpGet: {path: /healthz, port: metrics}
            timeoutSeconds: 5
          # A node that was cut off joins again by itself, well within these three minutes.
          livenessProbe:
            httpGet: {path: /healthz, port: metrics}
            timeoutSeconds: 10
            periodSeconds: 15
            failureThreshold: 12
          # A node runs one lane for each core of its limit.
          resources:
            limits:
              cpu: "2"
              memory: 2Gi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: tls, mountPath: /tls, readOnly: true}
            - {name: work, mountPath: /work}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: tls
          secret:
            secretName: arenasim-tls
        - name: work
          emptyDir: {}
        - name: tmp
          emptyDir: {}
