# Workers for an existing RabbitMQ and PostgreSQL. They need a secret named nearpass with the keys
# broker-password, store-password and http-token, and the image of deploy/Dockerfile.
apiVersion: v1
kind: ConfigMap
metadata:
  name: nearpass
data:
  nearpass.toml: |
    [broker]
    url = "amqps://nearpass@rabbitmq/%2f"
    password_file = "/run/secrets/nearpass/broker-password"

    [store]
    url = "postgres://nearpass@postgres/nearpass?sslmode=verify-full"
    password_file = "/run/secrets/nearpass/store-password"

    [http]
    listen = "0.0.0.0:9464"
    token_file = "/run/secrets/nearpass/http-token"
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: nearpass
spec:
  replicas: 2
  # Workers with different settings must not share a store.
  strategy: {type: Recreate}
  selector:
    matchLabels: {app.kubernetes.io/name: nearpass}
  template:
    metadata:
      labels: {app.kubernetes.io/name: nearpass}
    spec:
      automountServiceAccountToken: false
      # A service named nearpass-broker would else set variables that read as settings.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 30
      securityContext:
        runAsNonRoot: true
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: nearpass
          image: nearpass:0.1.0
          args: [run, --config, /etc/nearpass/nearpass.toml]
          ports:
            - {name: http, containerPort: 9464}
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            timeoutSeconds: 5
          resources:
            requests: {cpu: "2", memory: 2Gi}
            limits: {memory: 4Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: config, mountPath: /etc/nearpass, readOnly: true}
            - {name: secrets, mountPath: /run/secrets/nearpass, readOnly: true}
      volumes:
        - name: config
          configMap: {name: nearpass}
        - name: secrets
          secret: {secretName: nearpass, defaultMode: 0440}
---
apiVersion: v1
kind: Service
metadata:
  name: nearpass
spec:
  selector: {app.kubernetes.io/name: nearpass}
  # Metrics and pages matter most while a worker is not ready.
  publishNotReadyAddresses: true
  ports:
    - {name: http, port: 9464, targetPort: http}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: nearpass
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: nearpass}
