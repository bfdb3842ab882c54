# Scales each Deployment on the lag of its consumer groups. It needs KEDA in the cluster.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources: [scaled-objects.yaml, authentication.yaml]
