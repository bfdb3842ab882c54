# How KEDA signs in to Kafka. An overlay fills it in.
apiVersion: keda.sh/v1alpha1
kind: TriggerAuthentication
metadata: {name: eegflow-kafka}
spec: {}
