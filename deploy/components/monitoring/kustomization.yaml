# Scraping and alerts. It needs the Prometheus Operator, with Prometheus in the namespace monitoring.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources: [scraping.yaml, alerts.yaml]
