# Everyone else. Copy the last three for each real client, so that it can be revoked by itself.
apiVersion: v1
kind: List
templates:
  - &user {apiVersion: kafka.strimzi.io/v1, kind: KafkaUser}
items:
  # It sees offsets, and no records.
  - <<: *user
    metadata: {name: eegflow-keda}
    spec:
      authorization:
        acls:
          - {resource: {type: topic, name: eeg., patternType: prefix}, operations: [Describe]}
          - {resource: {type: group, name: eeg., patternType: prefix}, operations: [Describe]}
  - <<: *user
    metadata: {name: eegflow-registry}
    spec:
      authorization:
        acls:
          - {resource: {type: topic, name: _schemas}, operations: [Create, Read, Write, DescribeConfigs]}
          - {resource: {type: group, name: schema-registry}, operations: [Read]}
  # A bedside producer.
  - <<: *user
    metadata: {name: eegflow-device}
    spec:
      authorization:
        acls:
          - {resource: {type: topic, name: eeg.feeds}, operations: [Write]}
  # For eegflow publish, feed and jobs.
  - <<: *user
    metadata: {name: eegflow-submitter}
    spec:
      authorization:
        acls:
          - {resource: {type: topic, name: eeg.submissions}, operations: [Write]}
          - {resource: {type: topic, name: eeg.feeds}, operations: [Write]}
          - {resource: {type: topic, name: eeg.reviews}, operations: [Write]}
          - {resource: {type: topic, name: eeg.audit}, operations: [Read, Write]}
          - {resource: {type: topic, name: eeg.requests}, operations: [Read, Write]}
          - {resource: {type: topic, name: eeg.jobs}, operations: [Read]}
  # A consumer of results.
  - <<: *user
    metadata: {name: eegflow-reader}
    spec:
      authorization:
        acls:
          - {resource: {type: topic, name: eeg.recordings}, operations: [Read]}
          - {resource: {type: topic, name: eeg.epochs}, operations: [Read]}
          - {resource: {type: topic, name: eeg.metrics}, operations: [Read]}
          - {resource: {type: topic, name: eeg.spectrograms}, operations: [Read]}
          - {resource: {type: topic, name: eeg.attachments}, operations: [Read]}
          - {resource: {type: topic, name: eeg.jobs}, operations: [Read]}
          - {resource: {type: group, name: reader., patternType: prefix}, operations: [Read]}
