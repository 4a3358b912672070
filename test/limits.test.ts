import { once } from "node:events";
import { connect } from "node:net";
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import WebSocket from "ws";
import { encodeWav } from "#shared/audio/wav";
import { topics } from "#shared/protocol/topics";
import { sound } from "./support/audio.js";
import { damaged, messageLike } from "./support/hostile.js";
import { TestHouse } from "./support/house.js";
import { Observer } from "./support/observer.js";
import { earshot, folderWith } from "./support/processes.js";

// The limits are at their defaults, but for those of time and of connections. Past this heap, a process dies.
const CAPPED = { NODE_OPTIONS: "--max-old-space-size=200" };
const MIB = 2 ** 20;

const profile = folderWith({
  "sentences.ini": "[Time]\nwhat time is it [in the $room]\n[Slow]\nbanana{fruit!slow}",
  "slots/room": "hall",
  "converters/slow": "#!/bin/sh\nexec sleep 60",
  "profile.yml":
    "limits: { connections: 30, converter-seconds: 0.3 }\nwyoming: { enabled: true, port: 0 }\nrooms.choose-best: false\nspeech-to-text.denoise: never",
});
const house = await TestHouse.start(["-p", profile], CAPPED);
const [appsUrl, wyomingUrl] = await Promise.all(
  [/ws:\S+/, /tcp:\S+/].map(async (url) => (await house.hub.logged(url))[0]),
);
const socketTo = (url) =>
  connect(Number(new URL(url).port), "127.0.0.1")
    .on("error", () => {})
    .resume();
const closing = (socket) => new Promise((resolve) => socket.once("close", resolve));
const stillWorks = async () =>
  expect(await house.command("den", sound("time"))).toMatchObject({ intent: { name: "Time" } });
afterAll(() => house.stop());

test.each([
  ["template-nesting", { "sentences.ini": `[A]\n${"(".repeat(100_000)}a${")".repeat(100_000)}` }],
  [
    "slot-values",
    {
      "sentences.ini": "[A]\n$many",
      "slots/many": Array.from({ length: 100_001 }, (_, index) => `a${index}`).join("\n"),
    },
  ],
  [
    "graph-states",
    {
      "sentences.ini": `[A]\nr0 = a b\n${Array.from({ length: 40 }, (_, at) => `r${at + 1} = <r${at}> <r${at}>`).join("\n")}\n<r40>`,
    },
  ],
  [
    "slot-program-seconds",
    {
      "sentences.ini": "[A]\n$slow",
      "slot_programs/slow": "#!/bin/sh\nexec sleep 60",
      "profile.yml": "limits.slot-program-seconds: 0.3",
    },
  ],
])("a profile past limits.%s is refused", async (limit, files) => {
  const { code, stderr } = await earshot(["train-profile", "-p", folderWith(files)], CAPPED).finish();
  expect([code, stderr]).toEqual([1, expect.stringContaining(`limits.${limit}`)]);
});

test("messages past their limits are refused by name", async () => {
  const [sender, stranger, app] = [
    await Observer.connect(house.url, "none"),
    socketTo(house.url),
    new WebSocket(appsUrl),
  ];
  await once(
    app.on("error", () => {}),
    "open",
  );
  await sender.publish(topics.query, { input: "a".repeat(MIB) });
  sender.client.publish("large", Buffer.alloc(8 * MIB + 1));
  stranger.write(Buffer.from([0x10, 0xff, 0xff, 0x7f]));
  app.send("a".repeat(MIB + 1));
  await Promise.all([sender.client, stranger, app].map(closing));
  for (const limit of ["json-bytes", "packet-bytes", "websocket-bytes"])
    await house.hub.logged(new RegExp(`limits.${limit}`));
  expect((await house.http("speech-to-text", Buffer.alloc(8 * MIB + 1))).status).toBe(413);
  await stillWorks();
});

test("a command that never ends, and a converter that never answers, are given up", async () => {
  const speech = sound("lamp").subarray(4000, -8000);
  expect(await house.command("hall", sound(...Array(35).fill(speech)))).toMatchObject({ reason: "too-long" });
  expect(await house.command("hall", sound("banana"))).toMatchObject({ reason: "error" });
  await house.hub.logged(/limits\.converter-seconds/);
});

test("connections and a room's queue have an end", async () => {
  const crowd = Array.from({ length: 40 }, () => socketTo(house.url));
  await house.hub.logged(/limits\.connections/);
  for (const socket of crowd) socket.destroy();
  for (let count = 0; count < 200; count++)
    await house.bus.publish(topics.startSession, { siteId: "busy", init: { type: "action" } });
  expect((await house.bus.find(topics.error("dialogueManager"))).error).toContain("limits.queued-per-site");
  await house.bus.publish(topics.siteStatus("busy"), "offline");
  await stillWorks();
});

test("no bytes on any port stop the hub", async () => {
  const login = Buffer.from("100e00044d5154540402003c00026964820600010001230030050001616869", "hex");
  const request = Buffer.from(
    "POST /api/text-to-intent?siteId=a HTTP/1.1\r\nHost: localhost\r\nContent-Length: 2\r\n\r\nhi",
  );
  const upgrade = Buffer.from(
    "GET / HTTP/1.1\r\nHost: localhost\r\nConnection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n\x81\x82\0\0\0\0{}",
    "latin1",
  );
  const event = Buffer.from(
    '{"type":"audio-chunk","data":{"rate":16000,"width":2,"channels":1},"payload_length":2}\n..{"type":"audio-stop"}\n',
  );
  for (const [url, sample] of [
    [house.url, login],
    [await house.pageUrl(), request],
    [appsUrl, upgrade],
    [wyomingUrl, event],
  ])
    for (const bytes of fc.sample(damaged(sample), 100)) await closing(socketTo(url).end(bytes));
  await stillWorks();
});

test("no message on any topic or socket stops the hub", async () => {
  const app = new WebSocket(appsUrl);
  await once(app, "open");
  const all = Object.values(topics).map((topic) => (typeof topic === "string" ? topic : topic("fuzz", "x")));
  const open = [...all, topics.slotSet("room"), "homeassistant/status", topics.toggle("asr", false)].filter(
    (topic) => !/[#$]|^earshot\/(intent|rejected)/.test(topic),
  );
  const payloads = fc.oneof(
    { arbitrary: messageLike.map((message) => JSON.stringify(message)), weight: 4 },
    { arbitrary: damaged(encodeWav(sound(0.01))), weight: 1 },
  );
  for (const [topic, payload] of fc.sample(fc.tuple(fc.constantFrom(...open), payloads), 2000)) {
    await house.bus.publish(topic, payload);
    app.send(payload);
  }
  app.close();
  await house.bus.publish(topics.configure, { intents: [] });
  for (const site of ["fuzz", "default"]) await house.bus.publish(topics.siteStatus(site), "offline");
  await house.bus.publish("last", "");
  await house.bus.waitFor("last");
  house.bus.seen.length = 0;
  await stillWorks();
  expect(house.hub.stderr.match(/warning/g).length).toBeLessThan(150);
});

test("sites have an end", async () => {
  for (let count = 0; count < 1100; count++) await house.bus.publish(topics.siteState(`site${count}`), { room: "any" });
  await stillWorks();
  expect(await (await house.http("rooms")).json()).toHaveLength(1000);
});
