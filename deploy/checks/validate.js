// Checks the manifests on standard input against the Kubernetes, Prometheus Operator and KEDA schemas, and for what a schema cannot say.
// Writes the alert rules, if there are any, to the file named by the first argument.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { parseAllDocuments, stringify } from "yaml";

const packages = { "monitoring.coreos.com": "@kubernetes-models/prometheus-operator", "keda.sh": "@kubernetes-models/keda" };

const documents = parseAllDocuments(readFileSync(0, "utf8"));
assert.deepEqual(documents.flatMap((document) => document.errors), []);
const manifests = documents.map((document) => document.toJS()).filter(Boolean);
const ofKind = (kind) => manifests.filter((manifest) => manifest.kind === kind);
const selects = (selector, labels) => Object.entries(selector).every(([name, value]) => labels[name] === value);

for (const manifest of manifests) {
  const { apiVersion, kind } = manifest;
  const model = await import(`${packages[apiVersion.split("/")[0]] ?? "kubernetes-models"}/${apiVersion}/${kind}`);
  try {
    new model[kind](structuredClone(manifest)).validate();
  } catch (failure) {
    assert.fail(`${kind} ${manifest.metadata.name}: ${failure.message}`);
  }
}

const deployments = ofKind("Deployment");
assert.equal(deployments.length, 5, "one Deployment for each role");
const pods = [...deployments.map(({ spec }) => spec.template), ...ofKind("CronJob").map(({ spec }) => spec.jobTemplate.spec.template)];
for (const { spec } of pods) {
  const [container] = spec.containers;
  assert.ok(spec.securityContext.runAsNonRoot && container.securityContext.readOnlyRootFilesystem, `${container.name} is non-root and read-only`);
  assert.ok(container.resources.requests.cpu && container.resources.limits.memory, `${container.name} has resources`);
  assert.deepEqual(container.volumeMounts.map(({ name }) => name), spec.volumes.map(({ name }) => name));
}

for (const { kind, metadata, spec } of [...deployments, ...ofKind("PodDisruptionBudget"), ...ofKind("Service")]) {
  const chosen = deployments.filter((deployment) => selects(spec.selector.matchLabels ?? spec.selector, deployment.spec.template.metadata.labels));
  assert.equal(chosen.length, spec.clusterIP === "None" ? deployments.length : 1, `${kind} ${metadata.name} selects the right pods`);
}

for (const { spec } of ofKind("ServiceMonitor"))
  assert.equal(ofKind("Service").filter(({ metadata }) => selects(spec.selector.matchLabels, metadata.labels)).length, 1, "each pod is scraped once");

for (const { spec } of ofKind("ScaledObject")) {
  const target = deployments.find(({ metadata }) => metadata.name === spec.scaleTargetRef.name);
  assert.equal(target.spec.replicas, undefined, "an upgrade leaves an autoscaled role's replicas alone");
}

for (const { spec } of ofKind("PrometheusRule"))
  writeFileSync(process.argv[2], stringify(spec));
console.log(`${manifests.length} manifests are valid.`);
