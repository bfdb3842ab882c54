# A drain takes one pod of a service at a time, so a service with one pod does not block it.
apiVersion: v1
kind: List
items:
  - apiVersion: policy/v1
    kind: PodDisruptionBudget
    metadata: {name: eegflow-ingestion}
    spec: {maxUnavailable: 1, selector: {matchLabels: {app.kubernetes.io/component: ingestion}}}
  - apiVersion: policy/v1
    kind: PodDisruptionBudget
    metadata: {name: eegflow-referencing}
    spec: {maxUnavailable: 1, selector: {matchLabels: {app.kubernetes.io/component: referencing}}}
  - apiVersion: policy/v1
    kind: PodDisruptionBudget
    metadata: {name: eegflow-filtering}
    spec: {maxUnavailable: 1, selector: {matchLabels: {app.kubernetes.io/component: filtering}}}
  - apiVersion: policy/v1
    kind: PodDisruptionBudget
    metadata: {name: eegflow-cleaning}
    spec: {maxUnavailable: 1, selector: {matchLabels: {app.kubernetes.io/component: cleaning}}}
  - apiVersion: policy/v1
    kind: PodDisruptionBudget
    metadata: {name: eegflow-windowing}
    spec: {maxUnavailable: 1, selector: {matchLabels: {app.kubernetes.io/component: windowing}}}
  - apiVersion: policy/v1
    kind: PodDisruptionBudget
    metadata: {name: eegflow-spectrogram}
    spec: {maxUnavailable: 1, selector: {matchLabels: {app.kubernetes.io/component: spectrogram}}}
  - apiVersion: policy/v1
    kind: PodDisruptionBudget
    metadata: {name: eegflow-export}
    spec: {maxUnavailable: 1, selector: {matchLabels: {app.kubernetes.io/component: export}}}
  - apiVersion: policy/v1
    kind: PodDisruptionBudget
    metadata: {name: eegflow-gateway}
    spec: {maxUnavailable: 1, selector: {matchLabels: {app.kubernetes.io/component: gateway}}}
