apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata: {name: eegflow}
spec:
  jobLabel: app.kubernetes.io/name
  selector: {matchLabels: {app.kubernetes.io/name: eegflow}}
  podMetricsEndpoints:
    - {port: http, path: /metrics, interval: 15s}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {name: eegflow-metrics}
spec:
  podSelector: {matchLabels: {app.kubernetes.io/name: eegflow}}
  policyTypes: [Ingress]
  ingress:
    - from: [{namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: monitoring}}}]
      ports: [{port: http}]
