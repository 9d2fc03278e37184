// Receives Gridloop's commands as an AGC gateway should, and prints them.
//
//   cd examples/node && npm ci
//   node commands.js [BROKER [REGISTRY [TOPIC_PREFIX]]]
"use strict";

const { Kafka, logLevel } = require("kafkajs");
const { SchemaRegistry } = require("@kafkajs/confluent-schema-registry");

/** @typedef {{ generator: string, pMw: number | null, vTargetPu: number | null }} SetPoint */
/** @typedef {{ sequence: number, expiresAt: number, setPoints: SetPoint[] }} AgcCommand */

async function main(broker = "127.0.0.1:9092", registryUrl = "http://127.0.0.1:8081", prefix = "gridloop") {
  const registry = new SchemaRegistry({ host: registryUrl });
  const kafka = new Kafka({ brokers: [broker], logLevel: logLevel.NOTHING });
  // Committed records only: a controller that dies in mid-transaction must not be obeyed.
  const consumer = kafka.consumer({ groupId: `${prefix}.example-agc`, readUncommitted: false });
  /** @type {Map<string, number>} */
  const lastSequence = new Map();

  await consumer.connect();
  await consumer.subscribe({ topic: `${prefix}.agc-commands`, fromBeginning: true });
  await consumer.run({
    eachMessage: async ({ message }) => {
      if (!message.value) return;
      const grid = String(message.key);
      /** @type {AgcCommand} */
      const command = await registry.decode(message.value);
      if (command.sequence <= (lastSequence.get(grid) ?? -Infinity) || Date.now() >= command.expiresAt) return;
      lastSequence.set(grid, command.sequence);
      for (const { generator, pMw, vTargetPu } of command.setPoints) {
        if (pMw !== null) console.log(`${grid} ${generator}: ${pMw.toFixed(2)} MW`);
        if (vTargetPu !== null) console.log(`${grid} ${generator}: ${vTargetPu.toFixed(4)} pu`);
      }
    },
  });
  console.log("Waiting for commands");
}

main(...process.argv.slice(2)).catch((error) => {
  console.error(error.message);
  process.exit(1);
});
