# promtool's tests of the chart's alert rules: each fires on its fault, and none on a healthy release.
rule_files: [rules.yaml]
tests:
  - name: healthy
    interval: 1m
    input_series:
      - { series: 'up{namespace="default", job="survival-metrics", app_kubernetes_io_component="ingest"}', values: 1x60 }
      - { series: 'up{namespace="default", job="survival-metrics", app_kubernetes_io_component="aggregator"}', values: 1x60 }
      - { series: 'up{namespace="default", job="survival-metrics", app_kubernetes_io_component="scorer"}', values: 1x60 }
      - { series: 'up{namespace="default", job="survival-metrics", app_kubernetes_io_component="alerts"}', values: 1x60 }
      - { series: 'up{namespace="default", job="survival-metrics", app_kubernetes_io_component="web"}', values: 1x60 }
      - { series: 'survival_consumer_lag{namespace="default", job="survival-metrics"}', values: 900x60 }
      - { series: 'survival_records_lost_total{namespace="default", job="survival-metrics"}', values: 0x60 }
      - { series: 'survival_records_total{namespace="default", job="survival-metrics", outcome="accepted"}', values: 0+1000x60 }
      - { series: 'survival_records_total{namespace="default", job="survival-metrics", outcome="rejected"}', values: 0+1x60 }
      - { series: 'survival_outbox_oldest_seconds{namespace="default", job="survival-metrics", sink="kafka"}', values: 2x60 }
      - { series: 'survival_model_age_seconds{namespace="default", job="survival-metrics", component="engine"}', values: 80000x60 }
    promql_expr_test:
      - { expr: ALERTS, eval_time: 45m, exp_samples: [] }
  - name: everything wrong
    interval: 1m
    input_series:
      - { series: 'up{namespace="default", job="survival-metrics", app_kubernetes_io_component="web"}', values: 1x60 }
      - { series: 'up{namespace="default", job="survival-metrics", app_kubernetes_io_component="scorer"}', values: 0x60 }
      - { series: 'survival_consumer_lag{namespace="default", job="survival-metrics"}', values: 3000000x60 }
      - { series: 'survival_records_lost_total{namespace="default", job="survival-metrics"}', values: 0x20 7x40 }
      - { series: 'survival_records_total{namespace="default", job="survival-metrics", outcome="accepted"}', values: 0+1000x60 }
      - { series: 'survival_records_total{namespace="default", job="survival-metrics", outcome="rejected"}', values: 0+200x60 }
      - { series: 'survival_outbox_oldest_seconds{namespace="default", job="survival-metrics", sink="kafka"}', values: 0+60x60 }
      - { series: 'survival_model_age_seconds{namespace="default", job="survival-metrics", component="engine"}', values: 900000x60 }
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 45m
        exp_samples:
          - { labels: '{alertname="SurvivalRoleDown"}', value: 4 }
          - { labels: '{alertname="SurvivalFallingBehind"}', value: 1 }
          - { labels: '{alertname="SurvivalRecordsLost"}', value: 1 }
          - { labels: '{alertname="SurvivalRecordsRejected"}', value: 1 }
          - { labels: '{alertname="SurvivalAlertsUndelivered"}', value: 1 }
          - { labels: '{alertname="SurvivalModelStale"}', value: 1 }
