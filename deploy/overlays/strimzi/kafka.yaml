apiVersion: kafka.strimzi.io/v1
kind: Kafka
metadata: {name: eeg}
spec:
  kafka:
    listeners:
      - name: tls
        port: 9093
        type: internal
        tls: true
        authentication: {type: scram-sha-512}
        networkPolicyPeers:
          - podSelector: {matchLabels: {app.kubernetes.io/name: eegflow}}
          - podSelector: {matchLabels: {app.kubernetes.io/name: registry}}
          - namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: keda}}
          - namespaceSelector: {matchLabels: {eegflow/kafka: allowed}}
    authorization: {type: simple}
    config:
      auto.create.topics.enable: false
      default.replication.factor: 3
      min.insync.replicas: 2
      offsets.topic.replication.factor: 3
      transaction.state.log.replication.factor: 3
      transaction.state.log.min.isr: 2
  entityOperator: {topicOperator: {}, userOperator: {}}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaNodePool
metadata: {name: nodes, labels: {strimzi.io/cluster: eeg}}
spec:
  replicas: 3
  roles: [controller, broker]
  resources: {requests: {cpu: "1", memory: 8Gi}, limits: {memory: 8Gi}}
  storage:
    type: jbod
    volumes:
      - {id: 0, type: persistent-claim, size: 1Ti, kraftMetadata: shared}
