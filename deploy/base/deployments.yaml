# What differs between the services; every-pod.yaml adds the rest. The heap takes up to three
# quarters of the memory limit. There is no CPU limit, which would only slow a job on an idle node.
apiVersion: apps/v1
kind: Deployment
metadata: {name: eegflow-ingestion}
spec:
  selector: {matchLabels: &labels {app.kubernetes.io/component: ingestion, eegflow/lane: files}}
  template:
    metadata: {labels: *labels}
    spec:
      containers:
        - name: eegflow
          args: [service, ingestion, --lanes, files]
          resources: {requests: {cpu: 500m, memory: 2Gi, ephemeral-storage: 10Gi}, limits: {memory: 2Gi}}
          env:
            - name: EEGFLOW_KAFKA_SASL_JAAS_CONFIG
              valueFrom: {secretKeyRef: {name: eegflow-ingestion, key: sasl.jaas.config, optional: true}}
---
apiVersion: apps/v1
kind: Deployment
metadata: {name: eegflow-referencing}
spec:
  selector: {matchLabels: &labels {app.kubernetes.io/component: referencing, eegflow/lane: files}}
  template:
    metadata: {labels: *labels}
    spec:
      containers:
        - name: eegflow
          args: [service, referencing, --lanes, files]
          resources: {requests: {cpu: 250m, memory: 1Gi, ephemeral-storage: 100Mi}, limits: {memory: 1Gi}}
          env:
            - name: EEGFLOW_KAFKA_SASL_JAAS_CONFIG
              valueFrom: {secretKeyRef: {name: eegflow-referencing, key: sasl.jaas.config, optional: true}}
---
apiVersion: apps/v1
kind: Deployment
metadata: {name: eegflow-filtering}
spec:
  selector: {matchLabels: &labels {app.kubernetes.io/component: filtering, eegflow/lane: files}}
  template:
    metadata: {labels: *labels}
    spec:
      containers:
        - name: eegflow
          args: [service, filtering, --lanes, files]
          resources: {requests: {cpu: 500m, memory: 1Gi, ephemeral-storage: 100Mi}, limits: {memory: 1Gi}}
          env:
            - name: EEGFLOW_KAFKA_SASL_JAAS_CONFIG
              valueFrom: {secretKeyRef: {name: eegflow-filtering, key: sasl.jaas.config, optional: true}}
---
apiVersion: apps/v1
kind: Deployment
metadata: {name: eegflow-windowing}
spec:
  selector: {matchLabels: &labels {app.kubernetes.io/component: windowing, eegflow/lane: files}}
  template:
    metadata: {labels: *labels}
    spec:
      containers:
        - name: eegflow
          args: [service, windowing, --lanes, files]
          resources: {requests: {cpu: 250m, memory: 1Gi, ephemeral-storage: 100Mi}, limits: {memory: 1Gi}}
          env:
            - name: EEGFLOW_KAFKA_SASL_JAAS_CONFIG
              valueFrom: {secretKeyRef: {name: eegflow-windowing, key: sasl.jaas.config, optional: true}}
---
apiVersion: apps/v1
kind: Deployment
metadata: {name: eegflow-spectrogram}
spec:
  selector: {matchLabels: &labels {app.kubernetes.io/component: spectrogram, eegflow/lane: files}}
  template:
    metadata: {labels: *labels}
    spec:
      containers:
        - name: eegflow
          args: [service, spectrogram, --lanes, files]
          resources: {requests: {cpu: 500m, memory: 2Gi, ephemeral-storage: 100Mi}, limits: {memory: 2Gi}}
          env:
            - name: EEGFLOW_KAFKA_SASL_JAAS_CONFIG
              valueFrom: {secretKeyRef: {name: eegflow-spectrogram, key: sasl.jaas.config, optional: true}}
---
apiVersion: apps/v1
kind: Deployment
metadata: {name: eegflow-cleaning}
spec:
  selector: {matchLabels: &labels {app.kubernetes.io/component: cleaning}}
  template:
    metadata: {labels: *labels}
    spec:
      containers:
        - name: eegflow
          args: [service, cleaning]
          resources: {requests: {cpu: "2", memory: 8Gi, ephemeral-storage: 10Gi}, limits: {memory: 8Gi}}
          env:
            - name: EEGFLOW_KAFKA_SASL_JAAS_CONFIG
              valueFrom: {secretKeyRef: {name: eegflow-cleaning, key: sasl.jaas.config, optional: true}}
---
apiVersion: apps/v1
kind: Deployment
metadata: {name: eegflow-export}
spec:
  selector: {matchLabels: &labels {app.kubernetes.io/component: export}}
  template:
    metadata: {labels: *labels}
    spec:
      containers:
        - name: eegflow
          args: [service, export]
          resources: {requests: {cpu: 500m, memory: 2Gi, ephemeral-storage: 1Gi}, limits: {memory: 2Gi}}
          env:
            - name: EEGFLOW_KAFKA_SASL_JAAS_CONFIG
              valueFrom: {secretKeyRef: {name: eegflow-export, key: sasl.jaas.config, optional: true}}
          volumeMounts:
            - {name: results, mountPath: /results}
      volumes:
        - {name: results, persistentVolumeClaim: {claimName: eegflow-results}}
