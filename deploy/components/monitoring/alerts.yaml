apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata: {name: eegflow}
spec:
  groups:
    - name: eegflow
      rules:
        - alert: EegflowDown
          expr: up{job="eegflow"} == 0 or absent(up{job="eegflow"})
          for: 5m
          labels: {severity: critical}
          annotations: {summary: "Prometheus cannot scrape eegflow {{ $labels.pod }}."}
        # Until it has found the cluster, a service answers but has no groups.
        - alert: EegflowWaitsForCluster
          expr: up{job="eegflow"} == 1 unless on (instance) eegflow_ready
          for: 5m
          labels: {severity: critical}
          annotations: {summary: "{{ $labels.pod }} waits for Kafka, its topics or the registry. Its log says which."}
        - alert: EegflowNotReady
          expr: min by (group) (eegflow_ready) == 0
          for: 5m
          labels: {severity: critical}
          annotations: {summary: "A member of {{ $labels.group }} cannot work. Its /health/ready says why."}
        - alert: EegflowHangingTransaction
          expr: max(eegflow_hanging_transaction_partitions) > 0
          for: 1m
          labels: {severity: critical}
          annotations: {summary: "A Kafka transaction hangs, and all work behind it waits. /health/ready names its partitions. Run eegflow transactions --finish."}
        - alert: EegflowLiveFeedsLate
          expr: sum by (group) (eegflow_lag_records{group=~".*(feeds|[.]live)"}) > 2000
          for: 2m
          labels: {severity: critical}
          annotations: {summary: "{{ $value }} live records wait for {{ $labels.group }}."}
        - alert: EegflowBacklog
          expr: sum by (group) (eegflow_lag_records) > 200
          for: 6h
          labels: {severity: warning}
          annotations: {summary: "{{ $labels.group }} has been behind for 6 hours. Records that wait too long expire."}
        - alert: EegflowRestarting
          expr: sum by (group) (increase(eegflow_restarts_total[15m])) > 3
          labels: {severity: warning}
          annotations: {summary: "{{ $labels.group }} keeps starting again from its last commit. Its log says why."}
        - alert: EegflowJobsFailed
          expr: sum(increase(eegflow_jobs_total{state="failed"}[30m])) > 0
          labels: {severity: warning}
          annotations: {summary: "Jobs have failed. See eegflow jobs --state failed."}
        - alert: EegflowDeadLetters
          expr: sum by (service) (increase(eegflow_dead_letters_total[30m])) > 0
          labels: {severity: warning}
          annotations: {summary: "{{ $labels.service }} met records that it cannot use. See eegflow tail dead-letters."}
        - alert: EegflowHeapFull
          expr: jvm_memory_used_bytes{job="eegflow", id=~".*Old Gen"} / jvm_memory_max_bytes > 0.9
          for: 30m
          labels: {severity: warning}
          annotations: {summary: "{{ $labels.pod }} needs a higher memory limit."}
