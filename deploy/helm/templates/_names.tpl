{{- define "survival.name" -}}
{{- default .Chart.Name .Values.nameOverride | trunc 63 | trimSuffix "-" }}
{{- end }}

{{/* Short enough for "-refit" to fit a CronJob's 52 characters. */}}
{{- define "survival.fullname" -}}
{{- $name := include "survival.name" . }}
{{- $full := ternary .Release.Name (printf "%s-%s" .Release.Name $name) (contains $name .Release.Name) }}
{{- default $full .Values.fullnameOverride | trunc 46 | trimSuffix "-" }}
{{- end }}

{{- define "survival.selector" -}}
app.kubernetes.io/name: {{ include "survival.name" . | quote }}
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{- define "survival.labels" -}}
{{ include "survival.selector" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
helm.sh/chart: {{ printf "%s-%s" .Chart.Name .Chart.Version | replace "+" "_" }}
{{- end }}

{{/* Takes (list $ component), and gives the name, namespace and labels of that component's objects. */}}
{{- define "survival.metadata" -}}
{{- $root := first . -}}
name: {{ include "survival.fullname" $root }}-{{ last . }}
namespace: {{ $root.Release.Namespace | quote }}
labels:
  {{- include "survival.labels" $root | nindent 2 }}
  app.kubernetes.io/component: {{ last . }}
{{- end }}

{{/* Takes (list $ role), and selects that role's pods. */}}
{{- define "survival.roleSelector" -}}
{{ include "survival.selector" (first .) }}
app.kubernetes.io/component: {{ last . }}
{{- end }}

{{- define "survival.serviceAccountName" -}}
{{- default (ternary (include "survival.fullname" .) "default" .Values.serviceAccount.create) .Values.serviceAccount.name }}
{{- end }}
