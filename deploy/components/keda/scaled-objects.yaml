# Lag counts records. A file's record holds up to 512 KiB, so 200 are about 100 MB of waiting work.
# A transaction's marker can leave a lag of 1 in each partition for ever, so every threshold is far
# above the number of partitions, and nothing scales to zero. More pods than partitions would idle.
apiVersion: v1
kind: List
templates:
  - &scaled {apiVersion: keda.sh/v1alpha1, kind: ScaledObject}
  - &kafka {type: kafka, authenticationRef: {name: eegflow-kafka}}
  - &lag
    bootstrapServersFromEnv: EEGFLOW_BOOTSTRAP
    offsetResetPolicy: earliest
    # An offset stands still while a long job runs. That lag is real work, and must count.
    excludePersistentLag: "false"
  - &files
    minReplicaCount: 1
    maxReplicaCount: 12
    advanced: {horizontalPodAutoscalerConfig: {behavior: {scaleDown: {stabilizationWindowSeconds: 600}}}}
  # A job whose partition moves starts over, so these grow by steps and shrink late.
  - &slow
    minReplicaCount: 1
    maxReplicaCount: 12
    advanced: &reluctant
      horizontalPodAutoscalerConfig:
        behavior:
          scaleUp: {stabilizationWindowSeconds: 60, policies: [{type: Pods, value: 4, periodSeconds: 300}]}
          scaleDown: {stabilizationWindowSeconds: 1800, policies: [{type: Pods, value: 1, periodSeconds: 600}]}
  # Each change pauses the feeds that move, and a second pod takes over sooner than a new one starts.
  - &live {minReplicaCount: 2, maxReplicaCount: 12, advanced: *reluctant}
items:
  - <<: *scaled
    metadata: {name: eegflow-ingestion}
    spec:
      <<: *files
      scaleTargetRef: {name: eegflow-ingestion}
      triggers:
        - {<<: *kafka, metadata: {<<: *lag, consumerGroup: eeg.submissions, topic: eeg.submissions, lagThreshold: "200"}}
        - {<<: *kafka, metadata: {<<: *lag, consumerGroup: eeg.ingestion, topic: eeg.stage.ingestion, lagThreshold: "200"}}
  - <<: *scaled
    metadata: {name: eegflow-referencing}
    spec:
      <<: *files
      scaleTargetRef: {name: eegflow-referencing}
      triggers:
        - {<<: *kafka, metadata: {<<: *lag, consumerGroup: eeg.referencing, topic: eeg.stage.referencing, lagThreshold: "200"}}
  - <<: *scaled
    metadata: {name: eegflow-filtering}
    spec:
      <<: *files
      scaleTargetRef: {name: eegflow-filtering}
      triggers:
        - {<<: *kafka, metadata: {<<: *lag, consumerGroup: eeg.filtering, topic: eeg.stage.filtering, lagThreshold: "200"}}
  - <<: *scaled
    metadata: {name: eegflow-windowing}
    spec:
      <<: *files
      scaleTargetRef: {name: eegflow-windowing}
      triggers:
        - {<<: *kafka, metadata: {<<: *lag, consumerGroup: eeg.windowing, topic: eeg.stage.windowing, lagThreshold: "200"}}
  - <<: *scaled
    metadata: {name: eegflow-spectrogram}
    spec:
      <<: *files
      scaleTargetRef: {name: eegflow-spectrogram}
      triggers:
        - {<<: *kafka, metadata: {<<: *lag, consumerGroup: eeg.spectrogram, topic: eeg.stage.spectrogram, lagThreshold: "200"}}
  - <<: *scaled
    metadata: {name: eegflow-cleaning}
    spec:
      <<: *slow
      scaleTargetRef: {name: eegflow-cleaning}
      triggers:
        - {<<: *kafka, metadata: {<<: *lag, consumerGroup: eeg.cleaning, topic: eeg.stage.cleaning, lagThreshold: "200"}}
  # With no topic, KEDA adds up all that the group reads.
  - <<: *scaled
    metadata: {name: eegflow-export}
    spec:
      <<: *slow
      scaleTargetRef: {name: eegflow-export}
      triggers:
        - {<<: *kafka, metadata: {<<: *lag, consumerGroup: eeg.export, lagThreshold: "5000"}}
        - {<<: *kafka, metadata: {<<: *lag, consumerGroup: eeg.reviews, topic: eeg.reviews, lagThreshold: "200"}}
  - <<: *scaled
    metadata: {name: eegflow-ingestion-live}
    spec:
      <<: *live
      scaleTargetRef: {name: eegflow-ingestion-live}
      triggers:
        - {<<: *kafka, metadata: {<<: *lag, consumerGroup: eeg.feeds, topic: eeg.feeds, lagThreshold: "2000"}}
        - {<<: *kafka, metadata: {<<: *lag, consumerGroup: eeg.ingestion.live, topic: eeg.stage.ingestion.live, lagThreshold: "2000"}}
  - <<: *scaled
    metadata: {name: eegflow-referencing-live}
    spec:
      <<: *live
      scaleTargetRef: {name: eegflow-referencing-live}
      triggers:
        - {<<: *kafka, metadata: {<<: *lag, consumerGroup: eeg.referencing.live, topic: eeg.stage.referencing.live, lagThreshold: "2000"}}
  - <<: *scaled
    metadata: {name: eegflow-filtering-live}
    spec:
      <<: *live
      scaleTargetRef: {name: eegflow-filtering-live}
      triggers:
        - {<<: *kafka, metadata: {<<: *lag, consumerGroup: eeg.filtering.live, topic: eeg.stage.filtering.live, lagThreshold: "2000"}}
  - <<: *scaled
    metadata: {name: eegflow-windowing-live}
    spec:
      <<: *live
      scaleTargetRef: {name: eegflow-windowing-live}
      triggers:
        - {<<: *kafka, metadata: {<<: *lag, consumerGroup: eeg.windowing.live, topic: eeg.stage.windowing.live, lagThreshold: "2000"}}
  - <<: *scaled
    metadata: {name: eegflow-spectrogram-live}
    spec:
      <<: *live
      scaleTargetRef: {name: eegflow-spectrogram-live}
      triggers:
        - {<<: *kafka, metadata: {<<: *lag, consumerGroup: eeg.spectrogram.live, topic: eeg.stage.spectrogram.live, lagThreshold: "2000"}}
