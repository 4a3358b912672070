import { once } from "node:events";
import { setTimeout as delay } from "node:timers/promises";
import mqtt from "mqtt";
import { expect, onTestFinished, test } from "vitest";
import { silentLog } from "#shared/base/log";
import { defaultSettings } from "#shared/settings/schema";
import { Observer } from "../../../../test/support/observer.js";
import { startBroker } from "./embedded-broker.js";

async function broker(settings = {}) {
  const warnings = [];
  const { url, close } = await startBroker(
    { directory: ".", settings: { ...defaultSettings, "mqtt.port": 0, ...settings } },
    { ...silentLog, warn: (line) => warnings.push(line) },
  );
  onTestFinished(close);
  return { url, warnings };
}

test("no message is lost when levels of QoS are mixed", async () => {
  const { url } = await broker();
  const [sender, receiver] = [await Observer.connect(url, "none"), await Observer.connect(url)];
  for (let index = 0; index < 300; index++) {
    sender.client.publish("state", String(index), { qos: 1, retain: true });
    sender.client.publish("intent", String(index), { qos: 1 });
    sender.client.publish("audio", String(index));
  }
  await receiver.waitFor("#", 900, 10);
  expect(receiver.json("intent")).toEqual(Array.from({ length: 300 }, (_, index) => index));
});

test("a packet over the limit closes only its sender", async () => {
  const { url, warnings } = await broker({ "limits.packet-bytes": 1000 });
  const [sender, receiver] = [await Observer.connect(url, "none"), await Observer.connect(url)];
  await sender.publish("small", Buffer.alloc(900));
  await receiver.waitFor("small");
  sender.client.on("error", () => {}).publish("large", Buffer.alloc(200_000));
  await new Promise((resolve) => sender.client.once("close", resolve));
  await receiver.publish("after", "");
  await receiver.waitFor("after");
  expect([receiver.on("large"), warnings]).toEqual([[], [expect.stringContaining("limits.packet-bytes")]]);
});

test("with a password set, only that password gets in", async () => {
  const { url } = await broker({ "mqtt.username": "house", "mqtt.password": "secret" });
  const connect = (options) => mqtt.connectAsync(url, { reconnectPeriod: 0, ...options });
  await expect(connect({})).rejects.toThrow("Not authorized");
  await expect(connect({ username: "house", password: "guess" })).rejects.toThrow("Not authorized");
  await (await connect({ username: "house", password: "secret" })).endAsync();
});

test("it does not open to the network without credentials", async () => {
  await expect(broker({ "mqtt.bind": "0.0.0.0" })).rejects.toThrow("mqtt.password");
});

test("an MQTT 5 client is refused with a line that says so", async () => {
  const { url, warnings } = await broker();
  const client = mqtt.connect(url, { protocolVersion: 5, reconnectPeriod: 0 });
  await once(client, "close").catch(() => {});
  client.end(true);
  await expect.poll(() => warnings).toEqual([expect.stringContaining("MQTT 5")]);
});

test("an intent is not kept for a client that is away, while other messages are", async () => {
  const { url } = await broker({ "limits.command-age-seconds": 1 });
  const session = { clientId: "flows", clean: false, reconnectPeriod: 0 };
  await (await Observer.connect(url, "#", session)).client.endAsync();
  const sender = await Observer.connect(url, "none");
  for (const topic of ["earshot/intent/OpenGarage", "hermes/intent/OpenGarage"]) {
    await sender.client.publishAsync(topic, "{}", { qos: 1 });
    await delay(1100);
  }
  await sender.client.publishAsync("house/door", "shut", { qos: 1 });
  const topics = [];
  const back = mqtt.connect(url, session).on("message", (topic) => topics.push(topic));
  await expect.poll(() => topics, { timeout: 30_000 }).toEqual(["house/door"]);
  back.end(true);
});

test("a client that has stopped reading, or sends a very deep topic, does not stop the others", async () => {
  const { url } = await broker();
  const [stuck, deep] = [await Observer.connect(url), await Observer.connect(url, "none")];
  const [sender, receiver] = [await Observer.connect(url, "none"), await Observer.connect(url, "after")];
  stuck.client.stream.unpipe().pause();
  deep.client.publish("a/".repeat(30_000), "");
  for (let index = 0; index < 40; index++) sender.client.publish("bulk", Buffer.alloc(1_000_000));
  await sender.publish("after", "");
  await receiver.waitFor("after");
  expect([sender.client.connected, deep.client.connected]).toEqual([true, false]);
});
