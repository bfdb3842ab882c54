# A user for each service. step-rights.yaml adds to those with the label. A prefix also covers the
# live lane, and a transactional id is its group's name with a random ending.
apiVersion: v1
kind: List
templates:
  - &user {apiVersion: kafka.strimzi.io/v1, kind: KafkaUser}
items:
  - <<: *user
    metadata: {name: eegflow-ingestion, labels: {eegflow/rights: steps}}
    spec:
      authorization:
        acls:
          - {resource: {type: topic, name: eeg.stage.ingestion, patternType: prefix}, operations: [Read]}
          - {resource: {type: topic, name: eeg.ingestion-state-changelog}, operations: [Read, Write]}
          - {resource: {type: topic, name: eeg.ingestion.live-state-changelog}, operations: [Read, Write]}
          - {resource: {type: group, name: eeg.ingestion, patternType: prefix}, operations: [Read]}
          - {resource: {type: transactionalId, name: eeg.ingestion, patternType: prefix}, operations: [Write]}
          - {resource: {type: topic, name: eeg.submissions}, operations: [Read]}
          - {resource: {type: topic, name: eeg.feeds}, operations: [Read]}
          - {resource: {type: topic, name: eeg.feeds-state-changelog}, operations: [Read, Write]}
          - {resource: {type: topic, name: eeg.jobs}, operations: [Read]}
          - {resource: {type: group, name: eeg.submissions}, operations: [Read]}
          - {resource: {type: transactionalId, name: eeg.submissions, patternType: prefix}, operations: [Write]}
          - {resource: {type: group, name: eeg.feeds}, operations: [Read]}
          - {resource: {type: transactionalId, name: eeg.feeds, patternType: prefix}, operations: [Write]}
  - <<: *user
    metadata: {name: eegflow-referencing, labels: {eegflow/rights: steps}}
    spec:
      authorization:
        acls:
          - {resource: {type: topic, name: eeg.stage.referencing, patternType: prefix}, operations: [Read]}
          - {resource: {type: topic, name: eeg.referencing-state-changelog}, operations: [Read, Write]}
          - {resource: {type: topic, name: eeg.referencing.live-state-changelog}, operations: [Read, Write]}
          - {resource: {type: group, name: eeg.referencing, patternType: prefix}, operations: [Read]}
          - {resource: {type: transactionalId, name: eeg.referencing, patternType: prefix}, operations: [Write]}
  - <<: *user
    metadata: {name: eegflow-filtering, labels: {eegflow/rights: steps}}
    spec:
      authorization:
        acls:
          - {resource: {type: topic, name: eeg.stage.filtering, patternType: prefix}, operations: [Read]}
          - {resource: {type: topic, name: eeg.filtering-state-changelog}, operations: [Read, Write]}
          - {resource: {type: topic, name: eeg.filtering.live-state-changelog}, operations: [Read, Write]}
          - {resource: {type: group, name: eeg.filtering, patternType: prefix}, operations: [Read]}
          - {resource: {type: transactionalId, name: eeg.filtering, patternType: prefix}, operations: [Write]}
  - <<: *user
    metadata: {name: eegflow-windowing, labels: {eegflow/rights: steps}}
    spec:
      authorization:
        acls:
          - {resource: {type: topic, name: eeg.stage.windowing, patternType: prefix}, operations: [Read]}
          - {resource: {type: topic, name: eeg.windowing-state-changelog}, operations: [Read, Write]}
          - {resource: {type: topic, name: eeg.windowing.live-state-changelog}, operations: [Read, Write]}
          - {resource: {type: group, name: eeg.windowing, patternType: prefix}, operations: [Read]}
          - {resource: {type: transactionalId, name: eeg.windowing, patternType: prefix}, operations: [Write]}
  - <<: *user
    metadata: {name: eegflow-spectrogram, labels: {eegflow/rights: steps}}
    spec:
      authorization:
        acls:
          - {resource: {type: topic, name: eeg.stage.spectrogram, patternType: prefix}, operations: [Read]}
          - {resource: {type: topic, name: eeg.spectrogram-state-changelog}, operations: [Read, Write]}
          - {resource: {type: topic, name: eeg.spectrogram.live-state-changelog}, operations: [Read, Write]}
          - {resource: {type: group, name: eeg.spectrogram, patternType: prefix}, operations: [Read]}
          - {resource: {type: transactionalId, name: eeg.spectrogram, patternType: prefix}, operations: [Write]}
  - <<: *user
    metadata: {name: eegflow-cleaning, labels: {eegflow/rights: steps}}
    spec:
      authorization:
        acls:
          - {resource: {type: topic, name: eeg.stage.cleaning}, operations: [Read]}
          - {resource: {type: group, name: eeg.cleaning}, operations: [Read]}
          - {resource: {type: transactionalId, name: eeg.cleaning, patternType: prefix}, operations: [Write]}
  - <<: *user
    metadata: {name: eegflow-export}
    spec:
      authorization:
        acls:
          - {resource: {type: topic, name: eeg., patternType: prefix}, operations: [Describe]}
          - {resource: {type: topic, name: eeg.recordings}, operations: [Read]}
          - {resource: {type: topic, name: eeg.epochs}, operations: [Read]}
          - {resource: {type: topic, name: eeg.metrics}, operations: [Read]}
          - {resource: {type: topic, name: eeg.spectrograms}, operations: [Read]}
          - {resource: {type: topic, name: eeg.attachments}, operations: [Read]}
          - {resource: {type: topic, name: eeg.stage.export}, operations: [Read, Write]}
          - {resource: {type: topic, name: eeg.reviews}, operations: [Read]}
          - {resource: {type: topic, name: eeg.requests}, operations: [Read]}
          - {resource: {type: topic, name: eeg.audit}, operations: [Read, Write]}
          - {resource: {type: topic, name: eeg.jobs}, operations: [Read, Write]}
          - {resource: {type: topic, name: eeg.dead-letters}, operations: [Write]}
          - {resource: {type: topic, name: eeg.stage.cleaning}, operations: [Write]}
          - {resource: {type: group, name: eeg.export}, operations: [Read]}
          - {resource: {type: transactionalId, name: eeg.export, patternType: prefix}, operations: [Write]}
          - {resource: {type: group, name: eeg.reviews}, operations: [Read]}
          - {resource: {type: transactionalId, name: eeg.reviews, patternType: prefix}, operations: [Write]}
  - <<: *user
    metadata: {name: eegflow-gateway}
    spec:
      authorization:
        acls:
          - {resource: {type: topic, name: eeg., patternType: prefix}, operations: [Describe]}
          - {resource: {type: topic, name: eeg.jobs}, operations: [Read]}
          - {resource: {type: topic, name: eeg.metrics}, operations: [Read]}
          - {resource: {type: topic, name: eeg.attachments}, operations: [Read]}
          - {resource: {type: topic, name: eeg.requests}, operations: [Read, Write]}
          - {resource: {type: topic, name: eeg.audit}, operations: [Read, Write]}
          - {resource: {type: topic, name: eeg.submissions}, operations: [Write]}
          - {resource: {type: topic, name: eeg.reviews}, operations: [Write]}
          - {resource: {type: group, name: eeg., patternType: prefix}, operations: [Describe]}
