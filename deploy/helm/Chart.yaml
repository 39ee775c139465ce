apiVersion: v2
name: survival
description: Tells a fleet which part to replace now. Bring your own Kafka, Redis and PostgreSQL.
type: application
version: 0.1.0
appVersion: "0.1.0"
kubeVersion: ">=1.27.0-0"
keywords: [predictive-maintenance, survival-analysis, kafka]
