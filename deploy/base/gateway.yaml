apiVersion: apps/v1
kind: Deployment
metadata: {name: eegflow-gateway}
spec:
  selector: {matchLabels: &labels {app.kubernetes.io/component: gateway}}
  template:
    metadata: {labels: *labels}
    spec:
      containers:
        - name: eegflow
          args: [service, gateway]
          resources: {requests: {cpu: 250m, memory: 1Gi, ephemeral-storage: 5Gi}, limits: {memory: 1Gi}}
          env:
            - name: EEGFLOW_KAFKA_SASL_JAAS_CONFIG
              valueFrom: {secretKeyRef: {name: eegflow-gateway, key: sasl.jaas.config, optional: true}}
            - {name: EEGFLOW_ALLOW_HOST, value: "eegflow-gateway,eegflow-gateway.eegflow.svc"}
            - {name: EEGFLOW_TOKENS_FILE, value: /secrets/tokens}
          volumeMounts:
            - {name: results, mountPath: /results, readOnly: true}
            - {name: tokens, mountPath: /secrets, readOnly: true}
      volumes:
        - {name: results, persistentVolumeClaim: {claimName: eegflow-results}}
        - {name: tokens, secret: {secretName: eegflow-tokens}}
---
apiVersion: v1
kind: Service
metadata: {name: eegflow-gateway}
spec:
  selector: {app.kubernetes.io/component: gateway}
  ports:
    - {name: http, port: 8080, targetPort: http}
