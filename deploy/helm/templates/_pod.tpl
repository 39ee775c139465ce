{{/* What the roles and the refit share. Each template takes a dict of root, role and own (that role's values). */}}

{{- define "survival.podMetadata" -}}
labels:
  {{- include "survival.labels" .root | nindent 2 }}
  app.kubernetes.io/component: {{ .role }}
  {{- with .root.Values.podLabels }}
  {{- toYaml . | nindent 2 }}
  {{- end }}
{{- $annotations := deepCopy .root.Values.podAnnotations }}
{{- if .fleet }}
{{- $_ := set $annotations "checksum/fleet" (sha256sum .fleet) }}
{{- end }}
{{- with $annotations }}
annotations: {{- toYaml . | nindent 2 }}
{{- end }}
{{- end }}

{{- define "survival.pod" -}}
serviceAccountName: {{ include "survival.serviceAccountName" .root }}
automountServiceAccountToken: false
{{- /* Service links would add variables such as SURVIVAL_WEB_PORT, which would be read as settings. */}}
enableServiceLinks: false
terminationGracePeriodSeconds: {{ .root.Values.terminationGracePeriodSeconds }}
securityContext: {{- toYaml .root.Values.podSecurityContext | nindent 2 }}
{{- with .root.Values.imagePullSecrets }}
imagePullSecrets: {{- toYaml . | nindent 2 }}
{{- end }}
{{- with pick .own "nodeSelector" "tolerations" "affinity" "priorityClassName" }}
{{ toYaml . }}
{{- end }}
volumes:
  - name: tmp
    emptyDir: {}
  {{- if .fleet }}
  - name: fleet
    configMap:
      name: {{ include "survival.fullname" .root }}-fleet
  {{- end }}
  {{- with .root.Values.extraVolumes }}
  {{- toYaml . | nindent 2 }}
  {{- end }}
{{- end }}

{{- define "survival.container" -}}
{{- $values := .root.Values -}}
image: {{ printf "%s:%s" $values.image.repository (include "survival.text" (default .root.Chart.AppVersion $values.image.tag)) | quote }}
imagePullPolicy: {{ $values.image.pullPolicy }}
securityContext: {{- toYaml $values.securityContext | nindent 2 }}
{{- with .own.resources }}
resources: {{- toYaml . | nindent 2 }}
{{- end }}
envFrom:
  - secretRef:
      name: {{ $values.existingSecret | quote }}
env:
  - name: SURVIVAL_KAFKA
    value: {{ $values.kafka.bootstrapServers | quote }}
  {{- with $values.redis.address }}
  - name: SURVIVAL_REDIS
    value: {{ quote . }}
  {{- end }}
  {{- range $property, $value := $values.kafka.client }}
  - name: SURVIVAL_KAFKACLIENT__{{ $property | replace "." "_" | upper }}
    value: {{ include "survival.text" $value | quote }}
  {{- end }}
  {{- range $setting, $value := $values.settings }}
  - name: SURVIVAL_{{ $setting | replace ":" "__" | upper }}
    value: {{ include "survival.text" $value | quote }}
  {{- end }}
  {{- with $values.extraEnv }}
  {{- toYaml . | nindent 2 }}
  {{- end }}
volumeMounts:
  - name: tmp
    mountPath: /tmp
  {{- if .fleet }}
  - name: fleet
    mountPath: /etc/survival
    readOnly: true
  {{- end }}
  {{- with $values.extraVolumeMounts }}
  {{- toYaml . | nindent 2 }}
  {{- end }}
{{- end }}

{{/* A value as text. Go by itself would print a million as 1e+06. */}}
{{- define "survival.text" -}}
{{- if kindIs "string" . }}{{ . }}{{ else }}{{ toJson . }}{{ end }}
{{- end }}
