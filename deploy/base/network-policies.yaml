# Services never call each other. They may reach DNS, Kafka and the registry, and nothing reaches
# them unless another policy allows it.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {name: eegflow}
spec:
  podSelector: {matchLabels: {app.kubernetes.io/name: eegflow}}
  policyTypes: [Ingress, Egress]
  egress:
    - ports: [{port: 53, protocol: UDP}, {port: 53, protocol: TCP}]
    # An overlay says where these are.
    - ports: [{port: 9092}, {port: 9093}, {port: 8081}]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {name: eegflow-gateway}
spec:
  podSelector: {matchLabels: {app.kubernetes.io/component: gateway}}
  policyTypes: [Ingress]
  ingress:
    - from: [{namespaceSelector: {matchLabels: {eegflow/console: allowed}}}]
      ports: [{port: http}]
