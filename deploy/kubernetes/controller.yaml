# Two controllers share the grids, and each keeps a standby copy of the other's state.
apiVersion: v1
kind: ConfigMap
metadata:
  name: gridloop
data:
  gridloop.yaml: |
    version: 1
    bootstrap-server: kafka:9092
    registry: http://registry:8081
    closed-loop: false
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: gridloop-controller
spec:
  replicas: 2
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  selector:
    matchLabels: {app: gridloop-controller}
  template:
    metadata:
      labels: {app: gridloop-controller}
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "9464"}
    spec:
      automountServiceAccountToken: false
      # Kubernetes would otherwise set GRIDLOOP_* variables for services of that name.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 30
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app: gridloop-controller}
      containers:
        - name: controller
          image: gridloop:0.1.0
          args: [controller, --config, /etc/gridloop/gridloop.yaml]
          # For example GRIDLOOP_KAFKA_SASL_JAAS_CONFIG and GRIDLOOP_REGISTRY_USER.
          envFrom:
            - secretRef: {name: gridloop, optional: true}
          ports:
            - {name: status, containerPort: 9464}
          startupProbe:
            httpGet: {path: /health/live, port: status}
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /health/live, port: status}
          readinessProbe:
            httpGet: {path: /health/ready, port: status}
            periodSeconds: 4
          resources:
            requests: {cpu: "1", memory: 1Gi}
            limits: {memory: 1Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: config, mountPath: /etc/gridloop, readOnly: true}
            # KLU unpacks its native library here.
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: config, configMap: {name: gridloop}}
        - {name: tmp, emptyDir: {}}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: gridloop-controller
spec:
  minAvailable: 1
  selector:
    matchLabels: {app: gridloop-controller}
