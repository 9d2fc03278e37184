# The console has no login. Reach it with `kubectl port-forward`, or behind a proxy that has one.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: gridloop-console
spec:
  selector:
    matchLabels: {app: gridloop-console}
  template:
    metadata:
      labels: {app: gridloop-console}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: console
          image: gridloop:0.1.0
          args: [console, --config, /etc/gridloop/gridloop.yaml, --host, 127.0.0.1]
          envFrom:
            - secretRef: {name: gridloop-console, optional: true}
          resources:
            requests: {cpu: 250m, memory: 1Gi}
            limits: {memory: 1Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: config, mountPath: /etc/gridloop, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: config, configMap: {name: gridloop}}
        - {name: tmp, emptyDir: {}}
