# For a Kafka and a registry that you already run. Copy it, and put in your addresses and image.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: eegflow
resources: [../../base]
components: [../../components/keda, ../../components/monitoring]
images:
  - {name: eegflow, newName: eegflow, newTag: 0.1.0}
configMapGenerator:
  - name: eegflow
    behavior: merge
    literals:
      # KEDA uses this address too, from its own namespace.
      - EEGFLOW_BOOTSTRAP=kafka.kafka.svc:9092
      - EEGFLOW_REGISTRY=http://registry.kafka.svc:8081
