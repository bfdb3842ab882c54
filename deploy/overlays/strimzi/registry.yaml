# Confluent's Schema Registry. It has no authentication, so only its network policy guards it.
# One pod is enough: services remember every schema, and wait while it is away.
apiVersion: apps/v1
kind: Deployment
metadata: {name: registry}
spec:
  strategy: {type: Recreate}
  selector: {matchLabels: {app.kubernetes.io/name: registry}}
  template:
    metadata: {labels: {app.kubernetes.io/name: registry}}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext: {runAsNonRoot: true, runAsUser: 1000, seccompProfile: {type: RuntimeDefault}}
      containers:
        - name: registry
          image: confluentinc/cp-schema-registry:8.2.0
          env:
            - {name: SCHEMA_REGISTRY_HOST_NAME, valueFrom: {fieldRef: {fieldPath: status.podIP}}}
            - {name: SCHEMA_REGISTRY_LISTENERS, value: "http://0.0.0.0:8081"}
            - {name: SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS, value: "SASL_SSL://eeg-kafka-bootstrap:9093"}
            - {name: SCHEMA_REGISTRY_KAFKASTORE_SECURITY_PROTOCOL, value: SASL_SSL}
            - {name: SCHEMA_REGISTRY_KAFKASTORE_SASL_MECHANISM, value: SCRAM-SHA-512}
            - {name: SCHEMA_REGISTRY_KAFKASTORE_SSL_TRUSTSTORE_TYPE, value: PEM}
            - {name: SCHEMA_REGISTRY_KAFKASTORE_SSL_TRUSTSTORE_LOCATION, value: /kafka-ca/ca.crt}
            - name: SCHEMA_REGISTRY_KAFKASTORE_SASL_JAAS_CONFIG
              valueFrom: {secretKeyRef: {name: eegflow-registry, key: sasl.jaas.config}}
          ports:
            - {name: http, containerPort: 8081}
          readinessProbe: {httpGet: {path: /subjects, port: http}}
          resources: {requests: {cpu: 100m, memory: 1Gi}, limits: {memory: 1Gi}}
          securityContext: {allowPrivilegeEscalation: false, capabilities: {drop: [ALL]}}
          volumeMounts:
            - {name: kafka-ca, mountPath: /kafka-ca, readOnly: true}
      volumes:
        - {name: kafka-ca, secret: {secretName: eeg-cluster-ca-cert}}
---
apiVersion: v1
kind: Service
metadata: {name: registry}
spec:
  selector: {app.kubernetes.io/name: registry}
  ports:
    - {name: http, port: 8081, targetPort: http}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {name: registry}
spec:
  podSelector: {matchLabels: {app.kubernetes.io/name: registry}}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector: {matchLabels: {app.kubernetes.io/name: eegflow}}
        - namespaceSelector: {matchLabels: {eegflow/kafka: allowed}}
      ports: [{port: http}]
