import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decodeGrammar } from "#hub/asr/remote/protocol";
import { PacketLimit } from "#hub/broker/packet-limit";
import { mayPublish, mayReceive } from "#hub/broker/site-rights";
import { readEvents, sampleFormatOf } from "#hub/net/wyoming-events";
import { decodeSound, FrameConverter } from "#shared/audio/decode";
import { EarshotError } from "#shared/base/errors";
import { decodeAudioFrame } from "#shared/protocol/audio-frame";
import { messages, parseMessage } from "#shared/protocol/messages";
import { chunksOf } from "./support/audio.js";
import { damaged, messageLike } from "./support/hostile.js";

// Valid input is written here from each format's description, so that no parser is checked against its own encoder.

const json = messageLike.map((message) => Buffer.from(JSON.stringify(message)));
const bytesOf = (value) => Buffer.from(JSON.stringify(value));
const text = fc.string({ unit: "grapheme", minLength: 1, maxLength: 8 });
const id = fc.stringMatching(/^[\w .é-]{1,20}$/);
const share = fc.nat(100).map((percent) => percent / 100);
const flag = fc.boolean();
const someOf = (arbitrary) => fc.array(arbitrary, { minLength: 1, maxLength: 3 });

function littleEndian(width, ...numbers) {
  const bytes = Buffer.alloc(width * numbers.length);
  for (const [at, number] of numbers.entries()) bytes.writeIntLE(number, at * width, width);
  return bytes;
}

function riffChunk(name, ...parts) {
  const body = Buffer.concat(parts);
  return Buffer.concat([Buffer.from(name), littleEndian(4, body.length), body, Buffer.alloc(body.length % 2)]);
}

/** Every channel has the same samples, so they are also the mono sound. */
function wavOf({ samples, rate, width, channels, comment }, ...after) {
  const block = width * channels;
  const data = samples.flatMap((sample) => Array(channels).fill(sample * 256 ** (width - 2)));
  return riffChunk(
    "RIFF",
    Buffer.from("WAVE"),
    riffChunk(
      "fmt ",
      littleEndian(2, 1, channels),
      littleEndian(4, rate, rate * block),
      littleEndian(2, block, 8 * width),
    ),
    ...(comment === null ? [] : [riffChunk("LIST", Buffer.from(comment))]),
    riffChunk("data", littleEndian(width, ...data)),
    ...after,
  );
}

const soundAt = (rate) =>
  fc.record({
    samples: fc.array(fc.integer({ min: -32768, max: 32767 }), { minLength: 1 }),
    rate,
    width: fc.constantFrom(2, 3, 4),
    channels: fc.constantFrom(1, 2),
    comment: fc.option(text),
  });

const sounds = soundAt(fc.constantFrom(8000, 16000, 22050, 48000)).map((sound) => ({
  bytes: wavOf(sound),
  expected: { samples: Int16Array.from(sound.samples), rate: sound.rate },
}));

const MARKS = ["more", "pause", "end", "lost"];
const tags = fc.record({ sessionId: text, sequence: fc.nat(), mark: fc.constantFrom(...MARKS) });
const tagChunk = ({ sessionId, sequence, mark }) =>
  riffChunk("shot", Buffer.of(1, MARKS.indexOf(mark)), littleEndian(4, sequence), Buffer.from(sessionId));
const frames = fc.tuple(soundAt(fc.constant(16000)), fc.option(tags, { nil: undefined })).map(([sound, tag]) => ({
  bytes: tag ? wavOf(sound, tagChunk(tag)) : wavOf(sound),
  expected: { samples: Int16Array.from(sound.samples), tag },
}));

function readFrame(bytes) {
  const frame = decodeAudioFrame(bytes);
  return { samples: new FrameConverter().push(frame), tag: frame.tag };
}

const event = fc.record({
  type: text,
  rate: fc.integer({ min: 8000, max: 48000 }),
  width: fc.constantFrom(1, 2, 4),
  channels: fc.constantFrom(1, 2),
  payload: fc.uint8Array().map((bytes) => Buffer.from(bytes)),
  hasDataInHeader: flag,
});
const events = someOf(event).map((all) => ({
  bytes: Buffer.concat(
    all.flatMap(({ type, payload, hasDataInHeader, ...data }) => {
      const body = hasDataInHeader ? Buffer.alloc(0) : bytesOf(data);
      const header = {
        type,
        payload_length: payload.length,
        ...(hasDataInHeader ? { data } : { data_length: body.length }),
      };
      return [bytesOf(header), Buffer.from("\n"), body, payload];
    }),
  ),
  expected: all.map(({ type, payload, rate, width, channels }) => ({
    type,
    payload,
    format: { rate, bytesPerSample: width, channels, isFloat: false },
  })),
}));

async function readAll(bytes) {
  const all = [];
  for await (const { type, data, payload } of readEvents(chunksOf(bytes, 7), 1000))
    all.push({ type, payload, format: sampleFormatOf(data) });
  return all;
}

/** A single sentence. Its last state is the start. */
const automatonOf = (words) => ({
  states: [{ isFinal: true, arcs: [] }, ...words.map((word, to) => ({ isFinal: false, arcs: [[word, to]] }))],
});
const grammars = fc
  .record({
    model: text,
    settings: fc.record({ "speech-to-text.threshold": share }),
    intents: someOf(fc.tuple(text, someOf(text).map(automatonOf))),
    pronunciations: someOf(fc.tuple(text, someOf(text))),
  })
  .map((expected) => ({ bytes: bytesOf({ version: 1, ...expected }), expected }));

const session = { siteId: id, sessionId: id };
const question = { text, intentFilter: someOf(text), sendIntentNotRecognized: flag };
const controls = { muted: flag, volume: share, sensitivity: share };
const customData = fc.oneof(text, fc.record({ count: fc.nat() }));
const customEntities = fc.record({ room: text });
const FIELDS = {
  ofSession: session,
  wake: { ...session, lang: text, sendAudioCaptured: flag, customEntities },
  toggle: { siteId: id, reason: text },
  setVolume: { siteId: id, volume: share },
  finished: { id: text },
  playFinished: { id: text, interrupted: flag },
  startListening: {
    ...session,
    wakewordId: text,
    lang: text,
    intentFilter: someOf(text),
    stopOnSilence: flag,
    sendAudioCaptured: flag,
  },
  query: {
    ...session,
    input: text,
    id: text,
    intentFilter: someOf(text),
    customData,
    customEntities,
    asrConfidence: share,
  },
  say: { ...session, text, id: text, volume: share },
  startSession: {
    siteId: id,
    customData,
    init: fc.record({ type: fc.constantFrom("action", "notification"), canBeEnqueued: flag, ...question }),
  },
  continueSession: { sessionId: id, customData, ...question },
  endSession: { sessionId: id, customData, text },
  configure: { intents: someOf(fc.record({ intentId: text, enable: flag })) },
  candidate: { id, phrase: text, audio: fc.base64String() },
  verdict: { id, odds: fc.integer() },
  ringing: { seconds: fc.nat(600) },
  siteSet: controls,
  siteLevel: { peak_db: fc.option(fc.integer({ min: -90, max: 0 })), last_frame_seconds: share },
  siteState: {
    ...controls,
    room: text,
    activity: fc.constantFrom("idle", "listening", "thinking", "speaking"),
    simple: flag,
  },
};
const messagesWith = (fields) => fc.record(fields).map((expected) => ({ bytes: bytesOf(expected), expected }));
const readMessage = (name) => (bytes) => parseMessage(messages[name], bytes, 1e6);

/** Each has a name, valid inputs with what they mean, a reader, and perhaps further inputs that may be faulty. */
const PARSERS = [
  ["an audio frame", frames, readFrame],
  ["a sound to play", sounds, decodeSound],
  ["a stream of Wyoming events", events, readAll],
  ["a worker's gzipped grammar", grammars.map((valid) => ({ ...valid, bytes: gzipSync(valid.bytes) })), decodeGrammar],
  ["the JSON in a worker's grammar", grammars, (bytes) => decodeGrammar(gzipSync(bytes))],
  ...Object.entries(FIELDS).map(([name, fields]) => [
    `the message ${name}`,
    messagesWith(fields),
    readMessage(name),
    json,
  ]),
];

test("every message has valid samples here", () => {
  expect(Object.keys(FIELDS).sort()).toEqual(Object.keys(messages).sort());
});

describe.each(PARSERS)("%s", (_, valid, read, doubtful) => {
  test("is read as it was meant", () =>
    fc.assert(
      fc.asyncProperty(valid, async ({ bytes, expected }) => {
        expect(await read(bytes)).toMatchObject(expected);
      }),
      { numRuns: 50 },
    ));

  test("when damaged, is read or refused with a cause", async () => {
    const mutated = valid.chain(({ bytes }) => damaged(bytes));
    let refusals = 0;
    for (const bytes of [...fc.sample(mutated, 200), ...(doubtful ? fc.sample(doubtful, 200) : [])]) {
      try {
        await read(bytes);
      } catch (error) {
        expect(error, bytes.toString("hex")).toBeInstanceOf(EarshotError);
        refusals++;
      }
    }
    expect(refusals).toBeGreaterThan(0);
  });
});

test.each([
  ["wake", {}, { siteId: "default", sendAudioCaptured: false }],
  ["ofSession", { siteId: "", sessionId: null, unknown: 1 }, { siteId: "default" }],
  ["toggle", { siteId: "hall", reason: null }, { siteId: "hall", reason: "" }],
  ["startListening", { intentFilter: [] }, { siteId: "default", stopOnSilence: true, sendAudioCaptured: false }],
])("the message %s fills in what %j leaves unset", (name, message, expected) => {
  expect(readMessage(name)(bytesOf(message))).toEqual(expected);
});

test.each([
  ["wake", { siteId: "a/#" }, "siteId"],
  ["setVolume", { volume: 1.5 }, "volume"],
  ["startSession", { init: { type: "other" } }, "init.type"],
  ["endSession", {}, "sessionId"],
  ["siteSet", { mute: true }, "mute"],
])("the message %s refuses %j, and names the field", (name, message, field) => {
  expect(() => readMessage(name)(bytesOf(message))).toThrow(field);
});

test("the broker lets a satellite send or get a wake only if the hub would take it for that satellite's", () => {
  const topic = "hermes/hotword/a/detected";
  const sitesSeen = new Set();
  for (const payload of fc.sample(json, 1000)) {
    const wake = messages.wake.safeParse(JSON.parse(payload)).data;
    sitesSeen.add(wake?.siteId);
    for (const may of wake ? [mayPublish, mayReceive] : [])
      for (const site of ["fuzz", "default"]) expect(may(site, { topic, payload })).toBe(wake.siteId === site);
  }
  expect([...sitesSeen]).toEqual(expect.arrayContaining(["fuzz", "default"]));
});

test("the packet limit holds however the stream is cut", () => {
  const packet = (length) =>
    Buffer.concat([
      Buffer.from(length < 128 ? [0x30, length] : [0x30, 128 + (length % 128), length >> 7]),
      Buffer.alloc(length, 255),
    ]);
  fc.assert(
    fc.property(fc.array(fc.nat(1100)), fc.integer({ min: 1, max: 500 }), (lengths, size) => {
      const limit = new PacketLimit(1000, 1000);
      const isAllowed = [...chunksOf(Buffer.concat(lengths.map(packet)), size)].every((chunk) => limit.allows(chunk));
      expect(isAllowed).toBe(lengths.every((length) => length <= 1000));
    }),
  );
});
