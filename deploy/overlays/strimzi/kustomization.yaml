# eegflow with a Kafka of its own: three nodes, TLS, and a user for each service. It needs Strimzi 1.0 or newer.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: eegflow
resources: [../../base, kafka.yaml, registry.yaml, topics.yaml, service-users.yaml, client-users.yaml]
components: [../../components/keda, ../../components/monitoring]
images:
  - {name: eegflow, newName: eegflow, newTag: 0.1.0}
configMapGenerator:
  - name: eegflow
    behavior: merge
    literals:
      - EEGFLOW_BOOTSTRAP=eeg-kafka-bootstrap.eegflow.svc:9093
      - EEGFLOW_REGISTRY=http://registry:8081
      - EEGFLOW_TOPICS=verify
      - EEGFLOW_KAFKA_SECURITY_PROTOCOL=SASL_SSL
      - EEGFLOW_KAFKA_SASL_MECHANISM=SCRAM-SHA-512
      - EEGFLOW_KAFKA_SSL_TRUSTSTORE_TYPE=PEM
secretGenerator:
  # Nothing here is secret, but KEDA takes a user's name only together with its password.
  - name: eegflow-keda-settings
    options: {disableNameSuffixHash: true}
    literals: [sasl=scram_sha512, tls=enable, username=eegflow-keda]
patches:
  - path: step-rights.yaml
    target: {kind: KafkaUser, labelSelector: eegflow/rights=steps}
  - target: {kind: KafkaUser}
    patch: |
      apiVersion: kafka.strimzi.io/v1
      kind: KafkaUser
      metadata: {name: any, labels: {strimzi.io/cluster: eeg}}
      spec: {authentication: {type: scram-sha-512}, authorization: {type: simple}}
  # All topics need the same number of partitions, and it cannot change while jobs run.
  - target: {kind: KafkaTopic}
    patch: |
      apiVersion: kafka.strimzi.io/v1
      kind: KafkaTopic
      metadata: {name: any, labels: {strimzi.io/cluster: eeg}}
      spec: {partitions: 12, replicas: 3}
  - target: {kind: Deployment, labelSelector: app.kubernetes.io/name=eegflow}
    patch: |
      - op: add
        path: /spec/template/spec/containers/0/env/-
        value:
          name: EEGFLOW_KAFKA_SSL_TRUSTSTORE_CERTIFICATES
          valueFrom: {secretKeyRef: {name: eeg-cluster-ca-cert, key: ca.crt}}
      # A pod then waits for Strimzi to make its user's secret, and does not start without it.
      - {op: replace, path: /spec/template/spec/containers/0/env/0/valueFrom/secretKeyRef/optional, value: false}
  - target: {kind: NetworkPolicy, name: eegflow}
    patch: |
      - op: add
        path: /spec/egress/1/to
        value:
          - podSelector: {matchLabels: {strimzi.io/name: eeg-kafka}}
          - podSelector: {matchLabels: {app.kubernetes.io/name: registry}}
  - target: {kind: TriggerAuthentication}
    patch: |
      - op: add
        path: /spec/secretTargetRef
        value:
          - {parameter: sasl, name: eegflow-keda-settings, key: sasl}
          - {parameter: tls, name: eegflow-keda-settings, key: tls}
          - {parameter: username, name: eegflow-keda-settings, key: username}
          - {parameter: password, name: eegflow-keda, key: password}
          - {parameter: ca, name: eeg-cluster-ca-cert, key: ca.crt}
