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
    spec:
      automountServiceAccountToken: false
      # They would set ARENASIM_PORT and its like, which node.conf reads.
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
          ports:
            - name: cluster
              containerPort: 2551
          readinessProbe:
            tcpSocket:
              port: cluster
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
