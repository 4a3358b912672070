// Records the fixtures in test/released/06d60b6 by running that commit. test/released/README.md says how to call it.
import assert from "node:assert/strict";
import { once } from "node:events";
import { cpSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { Aedes } from "aedes";
import { toRawBytes } from "#shared/audio/wav";
import { wavFile } from "../test/support/audio.js";
import { Observer } from "../test/support/observer.js";
import { folderWith, Program, removeScratch, stopPrograms, until } from "../test/support/processes.js";
import {
  answersOf,
  copyOfReleased,
  fieldsOnTopics,
  payloadOf,
  type RecordedMessage,
  recordedSound,
  releasedFile,
} from "../test/support/released.js";
import * as surface from "../test/support/surface.js";

const root = resolve(process.argv[2]);
const released = (...args: string[]): Program => new Program(process.execPath, [join(root, "bin/earshot.js"), ...args]);

function save(name: string, lines: (string | object)[]): void {
  mkdirSync(dirname(releasedFile(name)), { recursive: true });
  const text = lines.map((line) => `${typeof line === "string" ? line : JSON.stringify(line)}\n`).join("");
  writeFileSync(releasedFile(name), text);
}

function saveFolder(name: string, folder: string): void {
  rmSync(releasedFile(name), { recursive: true, force: true });
  cpSync(folder, releasedFile(name), { recursive: true });
}

async function outputOf(...args: string[]): Promise<Program> {
  const program = await released(...args).finish();
  assert.equal(program.code, 0, program.stderr);
  return program;
}

async function withHub(
  args: string[],
  use: (page: string, bus: Observer, url: string) => Promise<void>,
): Promise<void> {
  const hub = released("hub", "--mqtt-port", "0", ...args);
  const [, url] = await hub.logged(/ready on (\S+),/);
  const bus = await Observer.connect(url);
  await use((await hub.logged(/page at ([^\s"]+)/))[1], bus, url).finally(() => bus.close());
  await hub.stop();
}

async function post(url: string, body: string): Promise<void> {
  const response = await fetch(url, { method: "POST", body });
  assert(response.ok, await response.text());
}

async function recordSurface(): Promise<void> {
  save("commands.txt", await surface.commandsOf(root));
  save("settings.txt", await surface.settingsOf(root));
  save("topics.txt", await surface.topicsOf(root));
  save("routes.txt", surface.routesOf(root));
  save("exports.txt", await surface.exportsOf(root));
  save("library.txt", surface.libraryOf(surface.compileWithLibrary(root)));
}

/** What `init` and the page wrote, beside one file of each kind that only a user writes. */
async function recordProfile(): Promise<void> {
  const profile = folderWith({
    "intents/own.ini":
      "[PlayArtist]\nplay ($artist){artist!shout}\n\n[PairDevice]\npair the (zigbee | z wave){radio} stick\n",
    "slot_programs/artist": "#!/bin/sh\necho beyonce\necho '(the beatles):beatles'\n",
    "converters/shout": "#!/bin/sh\ntr '[:lower:]' '[:upper:]'\n",
    "sounds_like.txt": "beyonce bee yawn /S EY/\n",
    "stop_words.txt": "kindly\n",
    "custom_sentences/en/plants.yaml":
      'language: en\nintents:\n  WaterPlant:\n    data:\n      - sentences: ["water the {plant}"]\nlists:\n  plant:\n    values: [fern, cactus]\n',
  });
  await outputOf("init", "-p", profile);
  await withHub(["-p", profile], async (page) => {
    await post(`${page}api/words`, '{"word":"zigbee","sounds_like":"Z IH G B IY"}');
    await post(`${page}api/slots/room`, '["winter garden"]');
  });
  saveFolder("profile", profile);
  const texts = [
    "turn on the winter garden lights",
    "kindly set the desk lamp to thirty five percent",
    "set a timer for two and a half minutes",
    "play beyonce",
    "play the beatles",
    "pair the zigbee stick",
    "water the cactus",
    "do not turn on the lamp",
  ];
  const { lines } = await released("recognize-intent", "-p", profile, "-t").finish(texts.join("\n"));
  save(
    "profile-intents.jsonl",
    lines.map(({ recognize_seconds: _, ...intent }, index) => ({ input: texts[index], intent })),
  );
  const words = await outputOf("pronounce-word", "-p", profile, "--quiet", "gimp", "zigbee", "beyonce");
  save("profile-pronunciations.txt", [words.stdout.trimEnd()]);
}

async function recordStorage(): Promise<void> {
  const storage = folderWith();
  const flags = ["-s", "storage.directory", storage];
  await withHub(flags, async (page, bus, url) => {
    for (const [site, change] of [
      ["kitchen", { muted: true, volume: 0.25, sensitivity: 0.75 }],
      ["living room", { volume: 0.5 }],
    ] as const) {
      const microphone = ["-s", "audio.record-command", "sleep 60"];
      const satellite = released("satellite", ...flags, ...microphone, "--broker", url, "--site", site);
      await bus.waitFor(`earshot/site/${site}/state`);
      await bus.publish(`earshot/site/${site}/set`, change);
      await bus.find(`earshot/site/${site}/state`, ({ volume }) => volume === change.volume);
      await satellite.stop();
    }
    // The kitchen is offline now, so its timer runs out without being heard.
    for (const [index, [site, text]] of [
      ["hall", "set a pizza timer for ten minutes"],
      ["hall", "set a timer for two hours"],
      ["kitchen", "set a tea timer for one second"],
    ].entries()) {
      await post(`${page}api/text-to-intent?act=true&siteId=${site}`, text);
      await bus.waitFor("earshot/timer/started", index + 1);
    }
    await bus.waitFor("earshot/timer/finished");
  });
  const printed = [];
  for (const site of ["kitchen", "living room"])
    printed.push(...(await outputOf("credentials", "add", site, ...flags)).lines);
  save("printed-credentials.jsonl", printed);
  saveFolder("storage", storage);
}

/** A broker of our own can tell who sent each message. */
async function recordCommand(): Promise<void> {
  const broker = await Aedes.createBroker();
  const server = createServer(broker.handle).listen(0, "127.0.0.1");
  await once(server, "listening");
  const url = `mqtt://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const sent = [];
  broker.authorizePublish = (client, { topic, payload, qos, retain }, allow) => {
    sent.push({ sender: client?.id, topic, payload: Buffer.from(payload), qos, retain });
    allow(null);
  };
  const samples = recordedSound();
  await withHub(["--broker", url], async () => {
    // The satellite filters its own tone out of the audio, which then would differ from the clips.
    const flags = ["--site", "kitchen", "--room", "Kitchen", "-s", "sounds.wake", "none"];
    await outputOf("satellite", "--broker", url, ...flags, "-a", wavFile(samples));
    await until(
      () => sent.some(({ topic }) => topic.endsWith("sessionEnded")),
      () => "the session's end",
    );
  });
  broker.close();
  server.close();

  const senderOf = (topic: string): string => sent.find((message) => message.topic === topic).sender;
  const [satellite, hub] = ["earshot/site/kitchen/status", "earshot/hub/status"].map((topic) =>
    sent.filter(({ sender }) => sender === senderOf(topic)),
  );
  const messages = satellite.map(({ topic, payload, qos, retain }): RecordedMessage => {
    if (!topic.endsWith("audioFrame")) return { topic, qos, retain, text: payload.toString() };
    const length = payload.readUInt32LE(40);
    const start = toRawBytes(samples).indexOf(payload.subarray(44, 44 + length));
    const [header, tag] = [payload.toString("hex", 0, 44), payload.toString("hex", 44 + length)];
    return { topic, qos, retain, frame: { header, audio: [start, start + length], tag } };
  });
  assert.deepEqual(
    messages.map((message) => payloadOf(message, samples)),
    satellite.map(({ payload }) => payload),
  );
  save("satellite-messages.jsonl", messages);
  save("hub-messages.txt", fieldsOnTopics(hub));
}

/** One command does not use all of the marks. */
async function recordMarks(): Promise<void> {
  const { encodeAudioFrame } = await import(pathToFileURL(join(root, "dist/shared/src/mqtt/audio-frame.js")).href);
  const tags = ["more", "pause", "end", "lost"].map((mark) => ({ sessionId: "séance", sequence: 70_000, mark }));
  save(
    "frame-marks.jsonl",
    tags.map((tag) => ({ tag, hex: encodeAudioFrame(Int16Array.of(1, -1), tag).toString("hex") })),
  );
}

try {
  await recordSurface();
  await recordProfile();
  await recordStorage();
  await recordCommand();
  await recordMarks();
  await withHub(["-p", copyOfReleased("profile")], async (page, bus) => save("http.txt", await answersOf(page, bus)));
} finally {
  await stopPrograms();
  removeScratch();
}
