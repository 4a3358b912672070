import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeWav } from "../audio/decode.js";
import { encodeWav, toRawBytes } from "../audio/wav.js";
import { decodeAudioFrame, encodeAudioFrame } from "./audio-frame.js";

test("a frame and its tag come back whole, even without audio", () => {
  const tag = fc.record({
    sessionId: fc.string({ unit: "grapheme" }),
    sequence: fc.nat(),
    mark: fc.constantFrom("more", "pause", "end"),
  });
  fc.assert(
    fc.property(fc.int16Array(), tag, (samples, sent) => {
      expect(decodeAudioFrame(encodeAudioFrame(samples, sent))).toMatchObject({ data: toRawBytes(samples), tag: sent });
    }),
  );
});

test("a plain WAV reader gets the audio and nothing of the tag", () => {
  const samples = Int16Array.of(1, 2, 3);
  expect(decodeWav(encodeAudioFrame(samples, { sessionId: "abc", sequence: 0, mark: "more" }))).toEqual(samples);
});

test("a frame of another satellite has no tag, and its RIFF size may be wrong", () => {
  const wav = encodeWav(Int16Array.of(1, 2));
  wav.writeUInt32LE(wav.length, 4);
  expect(decodeAudioFrame(wav)).toEqual({
    format: expect.objectContaining({ rate: 16000 }),
    data: Buffer.from([1, 0, 2, 0]),
  });
});
