# The services, for any Kafka and registry. docs/deployment.md names the secrets that they expect.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [deployments.yaml, live-deployments.yaml, gateway.yaml, results.yaml, disruption-budgets.yaml, network-policies.yaml]
labels:
  - pairs: {app.kubernetes.io/name: eegflow}
    includeSelectors: true
patches:
  - {path: every-pod.yaml, target: {kind: Deployment}}
configMapGenerator:
  - name: eegflow
    literals:
      - EEGFLOW_BOOTSTRAP=kafka:9092
      - EEGFLOW_REGISTRY=http://registry:8081
      - EEGFLOW_BIND=0.0.0.0
      - EEGFLOW_PORT=8080
      - EEGFLOW_SCRATCH=/tmp
      - EEGFLOW_RESULTS=/results
