# Live feeds have pods of their own, so that scaling for a batch of files never pauses a bed.
apiVersion: apps/v1
kind: Deployment
metadata: {name: eegflow-ingestion-live}
spec:
  selector: {matchLabels: &labels {app.kubernetes.io/component: ingestion, eegflow/lane: live}}
  template:
    metadata: {labels: *labels}
    spec:
      containers:
        - name: eegflow
          args: [service, ingestion, --lanes, live]
          resources: {requests: {cpu: 250m, memory: 1Gi, ephemeral-storage: 100Mi}, limits: {memory: 1Gi}}
          env:
            - name: EEGFLOW_KAFKA_SASL_JAAS_CONFIG
              valueFrom: {secretKeyRef: {name: eegflow-ingestion, key: sasl.jaas.config, optional: true}}
---
apiVersion: apps/v1
kind: Deployment
metadata: {name: eegflow-referencing-live}
spec:
  selector: {matchLabels: &labels {app.kubernetes.io/component: referencing, eegflow/lane: live}}
  template:
    metadata: {labels: *labels}
    spec:
      containers:
        - name: eegflow
          args: [service, referencing, --lanes, live]
          resources: {requests: {cpu: 250m, memory: 1Gi, ephemeral-storage: 100Mi}, limits: {memory: 1Gi}}
          env:
            - name: EEGFLOW_KAFKA_SASL_JAAS_CONFIG
              valueFrom: {secretKeyRef: {name: eegflow-referencing, key: sasl.jaas.config, optional: true}}
---
apiVersion: apps/v1
kind: Deployment
metadata: {name: eegflow-filtering-live}
spec:
  selector: {matchLabels: &labels {app.kubernetes.io/component: filtering, eegflow/lane: live}}
  template:
    metadata: {labels: *labels}
    spec:
      containers:
        - name: eegflow
          args: [service, filtering, --lanes, live]
          resources: {requests: {cpu: 250m, memory: 1Gi, ephemeral-storage: 100Mi}, limits: {memory: 1Gi}}
          env:
            - name: EEGFLOW_KAFKA_SASL_JAAS_CONFIG
              valueFrom: {secretKeyRef: {name: eegflow-filtering, key: sasl.jaas.config, optional: true}}
---
apiVersion: apps/v1
kind: Deployment
metadata: {name: eegflow-windowing-live}
spec:
  selector: {matchLabels: &labels {app.kubernetes.io/component: windowing, eegflow/lane: live}}
  template:
    metadata: {labels: *labels}
    spec:
      containers:
        - name: eegflow
          args: [service, windowing, --lanes, live]
          resources: {requests: {cpu: 250m, memory: 1Gi, ephemeral-storage: 100Mi}, limits: {memory: 1Gi}}
          env:
            - name: EEGFLOW_KAFKA_SASL_JAAS_CONFIG
              valueFrom: {secretKeyRef: {name: eegflow-windowing, key: sasl.jaas.config, optional: true}}
---
apiVersion: apps/v1
kind: Deployment
metadata: {name: eegflow-spectrogram-live}
spec:
  selector: {matchLabels: &labels {app.kubernetes.io/component: spectrogram, eegflow/lane: live}}
  template:
    metadata: {labels: *labels}
    spec:
      containers:
        - name: eegflow
          args: [service, spectrogram, --lanes, live]
          resources: {requests: {cpu: 250m, memory: 2Gi, ephemeral-storage: 100Mi}, limits: {memory: 2Gi}}
          env:
            - name: EEGFLOW_KAFKA_SASL_JAAS_CONFIG
              valueFrom: {secretKeyRef: {name: eegflow-spectrogram, key: sasl.jaas.config, optional: true}}
