// Prints every committed record of some topics as JSON lines, decoded by Confluent's JavaScript
// client. Bytes are in Base64. Usage: node read-topics.mjs BOOTSTRAP REGISTRY TOPIC...
import { randomUUID } from "node:crypto";
import confluent from "@confluentinc/schemaregistry";
import kafkajs from "kafkajs";

const [bootstrap, registryUrl, ...topics] = process.argv.slice(2);
const registry = new confluent.SchemaRegistryClient({ baseURLs: [registryUrl] });
const avro = new confluent.AvroDeserializer(registry, confluent.SerdeType.VALUE, {});
const kafka = new kafkajs.Kafka({ brokers: [bootstrap], logLevel: kafkajs.logLevel.NOTHING });

/**
 * The last offset of each partition that holds anything.
 * @returns {Promise<Map<string, number>>}
 */
async function lastOffsets() {
  const admin = kafka.admin();
  await admin.connect();
  /** @type {Map<string, number>} */
  const last = new Map();
  for (const topic of topics) {
    for (const { partition, high } of await admin.fetchTopicOffsets(topic)) {
      if (Number(high) > 0) last.set(`${topic}/${partition}`, Number(high) - 1);
    }
  }
  await admin.disconnect();
  return last;
}

/**
 * @param {string} _key
 * @param {any} value
 * @returns {unknown}
 */
function bytesAsBase64(_key, value) {
  return value?.type === "Buffer" ? Buffer.from(value.data).toString("base64") : value;
}

const unread = await lastOffsets();
const consumer = kafka.consumer({ groupId: `reader.${randomUUID()}`, readUncommitted: false, maxWaitTimeInMs: 100 });
await consumer.connect();
await consumer.subscribe({ topics, fromBeginning: true });
await new Promise((resolve, reject) => {
  consumer.on(consumer.events.CRASH, ({ payload }) => reject(payload.error));
  // This event also comes for a batch that holds only a transaction's marker.
  consumer.on(consumer.events.END_BATCH_PROCESS, ({ payload }) => {
    const partition = `${payload.topic}/${payload.partition}`;
    if (Number(payload.lastOffset) >= (unread.get(partition) ?? 0)) unread.delete(partition);
    if (unread.size === 0) resolve(undefined);
  });
  consumer
    .run({
      eachMessage: async ({ topic, message }) => {
        const value = await avro.deserialize(topic, message.value).catch(reject);
        console.log(JSON.stringify({ topic, key: String(message.key), value }, bytesAsBase64));
      },
    })
    .then(() => unread.size === 0 && resolve(undefined), reject);
});
await consumer.disconnect();
