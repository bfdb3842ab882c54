# Every export pod writes here and every gateway pod reads, so it needs a class such as NFS or CephFS.
apiVersion: v1
kind: PersistentVolumeClaim
metadata: {name: eegflow-results}
spec:
  accessModes: [ReadWriteMany]
  resources: {requests: {storage: 500Gi}}
