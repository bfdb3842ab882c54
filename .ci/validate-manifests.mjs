// Reads a JSON array of Kubernetes objects, and prints a line for each way that one breaks its
// published schema. npm has no schemas for Strimzi, so its objects are passed over.
import { readFileSync } from "node:fs";

/** @type {Record<string, string>} */
const PACKAGES = {
  "keda.sh": "@kubernetes-models/keda",
  "monitoring.coreos.com": "@kubernetes-models/prometheus-operator",
};

/**
 * The schemas let unknown fields pass. But a validator looks at every field that it knows, so this
 * wraps a value to cross off each one that is read. What stays in the set is misspelt.
 * @param {any} value
 * @param {string} path
 * @param {Set<string>} unread
 * @returns {any}
 */
function watched(value, path, unread) {
  if (value === null || typeof value !== "object") return value;
  if (Array.isArray(value)) return value.map((item, index) => watched(item, `${path}/${index}`, unread));
  const fields = Object.entries(value).map(([key, field]) => {
    unread.add(`${path}/${key}`);
    return [key, watched(field, `${path}/${key}`, unread)];
  });
  return new Proxy(Object.fromEntries(fields), {
    get(target, key) {
      unread.delete(`${path}/${String(key)}`);
      return target[key];
    },
  });
}

/**
 * @param {{apiVersion: string, kind: string}} object
 * @returns {Promise<string[]>}
 */
async function problemsOf(object) {
  const source = PACKAGES[object.apiVersion.split("/")[0]] ?? "kubernetes-models";
  /** @type {Set<string>} */
  const unread = new Set();
  try {
    const model = (await import(`${source}/${object.apiVersion}/${object.kind}`))[object.kind];
    model.prototype.validate.call(watched(object, "", unread));
  } catch (error) {
    return [String(error)];
  }
  return [...unread].map((path) => `unknown field ${path}`);
}

for (const object of JSON.parse(readFileSync(0, "utf8"))) {
  if (object.apiVersion === "kafka.strimzi.io/v1") continue;
  for (const problem of await problemsOf(object)) {
    console.log(`${object.kind} ${object.metadata.name}: ${problem}`);
    process.exitCode = 1;
  }
}
