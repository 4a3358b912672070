import { execFileSync } from "node:child_process";
import { Readable } from "node:stream";
import fc from "fast-check";
import { expect, test } from "vitest";
import { chunksOf } from "../../../../test/support/audio.js";
import { EarshotError } from "../base/errors.js";
import { findProgram } from "../base/program.js";
import { decodeAudioStream, decodeWav } from "./decode.js";
import { joinSamples } from "./pcm.js";
import { encodeWav, toRawBytes } from "./wav.js";

const tone = (hertz, rate = 16000) =>
  Int16Array.from({ length: rate / 2 }, (_, n) => 10000 * Math.sin((2 * Math.PI * hertz * n) / rate));
const TONE = tone(440);
const largest = (samples) => Math.max(...Array.from(samples.slice(500, -500), Math.abs));

function wavAt(rate, samples) {
  const wav = encodeWav(samples);
  wav.writeUInt32LE(rate, 24);
  return wav;
}

async function streamed(bytes, size) {
  return joinSamples(await Readable.from(decodeAudioStream(Readable.from(chunksOf(bytes, size)))).toArray());
}

test
  .skipIf(!findProgram("sox"))
  .each([
    "-r 8000 -b 8 -e unsigned",
    "-r 22050 -b 16 -c 2",
    "-r 44100 -b 24 -c 2",
    "-r 48000 -b 32 -c 6",
    "-r 96000 -b 32 -e float",
    "-r 16000 -b 64 -e float",
  ])("what sox writes with %s comes back as the same sound", (flags) => {
  const wav = execFileSync("sox", ["-V0", "-D", "-t", "wav", "-", ...flags.split(" "), "-t", "wav", "-"], {
    input: encodeWav(TONE),
  });
  const samples = decodeWav(wav);
  expect(samples.length).toBe(TONE.length);
  expect(largest(samples.map((sample, n) => sample - TONE[n]))).toBeLessThan(300);
});

test("what lies above 8 kHz does not fold back into the speech", () => {
  expect(largest(decodeWav(wavAt(48000, tone(14000, 48000))))).toBeLessThan(10);
  expect(largest(decodeWav(wavAt(48000, tone(2000, 48000))))).toBeGreaterThan(9900);
});

test.each([0, 0xffffffff, 0x7ffff000])("a data size of %d means all that follows", (size) => {
  const wav = encodeWav(TONE);
  wav.writeUInt32LE(size, 40);
  expect(decodeWav(wav)).toEqual(TONE);
});

test("other chunks are skipped, also those of odd size", () => {
  const chunk = Buffer.from("LIST\x03\0\0\0abc\0", "latin1");
  const wav = encodeWav(TONE, chunk);
  expect(decodeWav(Buffer.concat([wav.subarray(0, 36), chunk, wav.subarray(36)]))).toEqual(TONE);
});

test("a stream gives the same samples in any chunks", async () => {
  const wav = wavAt(44100, tone(440, 44100));
  for (const size of [7, 333, 100_000]) expect(await streamed(wav, size)).toEqual(decodeWav(wav));
  expect(await streamed(toRawBytes(TONE), 333)).toEqual(TONE);
});

test.each([
  ["fLaC", "FLAC"],
  ["OggS", "Ogg"],
  ["ID3\x04", "MP3"],
])("a file that begins with %j is named as %s", async (magic, name) => {
  const bytes = Buffer.concat([Buffer.from(magic), Buffer.alloc(60)]);
  expect(() => decodeWav(bytes)).toThrow(name);
  await expect(streamed(bytes, 5)).rejects.toThrow(name);
});

test("no damage to a header gives anything but samples or a clear error", () => {
  const damage = fc.array(fc.tuple(fc.nat(43), fc.nat(255)), { maxLength: 4 });
  fc.assert(
    fc.property(damage, fc.nat(200), (changes, length) => {
      const wav = encodeWav(TONE.slice(0, 100));
      for (const [at, byte] of changes) wav[at] = byte;
      try {
        expect(decodeWav(wav.subarray(0, length))).toBeInstanceOf(Int16Array);
      } catch (error) {
        expect(error).toBeInstanceOf(EarshotError);
      }
    }),
    { numRuns: 500 },
  );
});
