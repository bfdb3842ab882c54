# The settings that a service gives to topics that it creates. kustomization.yaml adds the partitions.
apiVersion: v1
kind: List
templates:
  - &topic {apiVersion: kafka.strimzi.io/v1, kind: KafkaTopic}
  - &day {retention.ms: "86400000", segment.ms: "21600000"}
  - &week {retention.ms: "604800000", segment.ms: "21600000"}
  - &input {retention.ms: "604800000", segment.ms: "21600000", message.timestamp.type: LogAppendTime}
  - &month {retention.ms: "2592000000", segment.ms: "21600000"}
  - &forever {retention.ms: "-1"}
  - &latest {cleanup.policy: compact, segment.ms: "3600000"}
  - &latest-for-a-week {cleanup.policy: "compact,delete", retention.ms: "604800000", segment.ms: "3600000"}
  - &state {cleanup.policy: compact, segment.bytes: "33554432", delete.retention.ms: "900000", min.cleanable.dirty.ratio: "0.2"}
items:
  - {<<: *topic, metadata: {name: eeg.submissions}, spec: {config: *input}}
  - {<<: *topic, metadata: {name: eeg.feeds}, spec: {config: *input}}
  - {<<: *topic, metadata: {name: eeg.reviews}, spec: {config: *week}}
  - {<<: *topic, metadata: {name: eeg.recordings}, spec: {config: *week}}
  - {<<: *topic, metadata: {name: eeg.epochs}, spec: {config: *week}}
  - {<<: *topic, metadata: {name: eeg.metrics}, spec: {config: *week}}
  - {<<: *topic, metadata: {name: eeg.spectrograms}, spec: {config: *week}}
  - {<<: *topic, metadata: {name: eeg.attachments}, spec: {config: *week}}
  - {<<: *topic, metadata: {name: eeg.audit}, spec: {config: *forever}}
  - {<<: *topic, metadata: {name: eeg.jobs}, spec: {config: *latest}}
  - {<<: *topic, metadata: {name: eeg.requests}, spec: {config: *latest-for-a-week}}
  - {<<: *topic, metadata: {name: eeg.dead-letters}, spec: {config: *month}}
  - {<<: *topic, metadata: {name: eeg.stage.ingestion}, spec: {config: *week}}
  - {<<: *topic, metadata: {name: eeg.stage.referencing}, spec: {config: *week}}
  - {<<: *topic, metadata: {name: eeg.stage.filtering}, spec: {config: *week}}
  - {<<: *topic, metadata: {name: eeg.stage.cleaning}, spec: {config: *week}}
  - {<<: *topic, metadata: {name: eeg.stage.windowing}, spec: {config: *week}}
  - {<<: *topic, metadata: {name: eeg.stage.spectrogram}, spec: {config: *week}}
  - {<<: *topic, metadata: {name: eeg.stage.export}, spec: {config: *week}}
  - {<<: *topic, metadata: {name: eeg.stage.ingestion.live}, spec: {config: *day}}
  - {<<: *topic, metadata: {name: eeg.stage.referencing.live}, spec: {config: *day}}
  - {<<: *topic, metadata: {name: eeg.stage.filtering.live}, spec: {config: *day}}
  - {<<: *topic, metadata: {name: eeg.stage.windowing.live}, spec: {config: *day}}
  - {<<: *topic, metadata: {name: eeg.stage.spectrogram.live}, spec: {config: *day}}
  - {<<: *topic, metadata: {name: eeg.feeds-state-changelog}, spec: {config: *state}}
  - {<<: *topic, metadata: {name: eeg.ingestion-state-changelog}, spec: {config: *state}}
  - {<<: *topic, metadata: {name: eeg.referencing-state-changelog}, spec: {config: *state}}
  - {<<: *topic, metadata: {name: eeg.filtering-state-changelog}, spec: {config: *state}}
  - {<<: *topic, metadata: {name: eeg.windowing-state-changelog}, spec: {config: *state}}
  - {<<: *topic, metadata: {name: eeg.spectrogram-state-changelog}, spec: {config: *state}}
  - {<<: *topic, metadata: {name: eeg.ingestion.live-state-changelog}, spec: {config: *state}}
  - {<<: *topic, metadata: {name: eeg.referencing.live-state-changelog}, spec: {config: *state}}
  - {<<: *topic, metadata: {name: eeg.filtering.live-state-changelog}, spec: {config: *state}}
  - {<<: *topic, metadata: {name: eeg.windowing.live-state-changelog}, spec: {config: *state}}
  - {<<: *topic, metadata: {name: eeg.spectrogram.live-state-changelog}, spec: {config: *state}}
