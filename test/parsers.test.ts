import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeGrammar } from "#hub/asr/remote/protocol";
import { PacketLimit } from "#hub/broker/packet-limit";
import { mayPublish, mayReceive } from "#hub/broker/site-rights";
import { readEvents, sampleFormatOf } from "#hub/net/wyoming-events";
import { decodeSound, FrameConverter } from "#shared/audio/decode";
import { EarshotError } from "#shared/base/errors";
import { decodeAudioFrame, encodeAudioFrame } from "#shared/protocol/audio-frame";
import { messages, parseMessage } from "#shared/protocol/messages";
import { chunksOf } from "./support/audio.js";
import { damaged, messageLike } from "./support/hostile.js";

const frame = encodeAudioFrame(new Int16Array(16).fill(9), { sessionId: "a", sequence: 1, mark: "more" });
const json = messageLike.map((message) => Buffer.from(JSON.stringify(message)));
const grammar = Buffer.from(
  '{"version":1,"model":"a","settings":{},"intents":[["A",{"states":[{"isFinal":true,"arcs":[]},{"isFinal":false,"arcs":[["a",0]]}]}]],"pronunciations":[["a",["AH"]]]}',
);
const event = Buffer.from(
  '{"type":"audio-chunk","data_length":37,"payload_length":2}\n{"rate":16000,"width":2,"channels":1}..',
);

async function readAll(bytes) {
  for await (const { data } of readEvents(chunksOf(bytes, 7), 1000)) sampleFormatOf(data);
}

test.each([
  ["an audio frame", damaged(frame), (bytes) => new FrameConverter().push(decodeAudioFrame(bytes))],
  ["a sound to play", damaged(frame), decodeSound],
  ["a Wyoming event", damaged(event), readAll],
  [
    "a worker's grammar",
    fc.oneof(
      damaged(gzipSync(grammar)),
      damaged(grammar).map((bytes) => gzipSync(bytes)),
    ),
    decodeGrammar,
  ],
  ...Object.entries(messages).map(([name, shape]) => [
    `the message ${name}`,
    json,
    (bytes) => parseMessage(shape, bytes, 1e6),
  ]),
])("%s is read, or refused with a cause", async (_, inputs, read) => {
  for (const bytes of fc.sample(inputs, 300)) {
    try {
      await read(bytes);
    } catch (error) {
      expect(error).toBeInstanceOf(EarshotError);
    }
  }
});

test("the broker lets a satellite send or get a wake only if the hub would take it for that satellite's", () => {
  const topic = "hermes/hotword/a/detected";
  for (const payload of fc.sample(json, 1000)) {
    const wake = messages.wake.safeParse(JSON.parse(payload)).data;
    for (const may of wake ? [mayPublish, mayReceive] : [])
      for (const site of ["fuzz", "default"]) expect(may(site, { topic, payload })).toBe(wake.siteId === site);
  }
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
