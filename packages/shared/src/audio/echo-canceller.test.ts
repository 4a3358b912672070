import { expect, test } from "vitest";
import { chunksOf, sound, withFan } from "../../../../test/support/audio.js";
import { inRoom } from "../../../../test/support/echoes.js";
import { EchoCanceller } from "./echo-canceller.js";
import { joinSamples } from "./pcm.js";

const reply = sound("talk", "please");
const energy = (samples) => samples.reduce((sum, sample) => sum + sample ** 2, 0);
const decibels = (one, other) => 10 * Math.log10(energy(one) / energy(other));

function cancelled(heard, played, chunkSize = 1000) {
  const canceller = new EchoCanceller();
  const references = [...chunksOf(sound(played, 2).subarray(0, heard.length), chunkSize)];
  const parts = [...chunksOf(heard, chunkSize)].map((chunk, at) => canceller.push(chunk, references[at]));
  return joinSamples([...parts, canceller.flush()]);
}

test.each([0, 0.13, 0.7])("an echo that comes %s s late is 15 dB lower after a second of sound", (seconds) => {
  const heard = withFan(inRoom(sound(seconds, reply), 0.4, 0.1, 0.7, 1), 3);
  const from = (1.2 + seconds) * 16000;
  expect(decibels(heard.subarray(from), cancelled(heard, reply).subarray(from))).toBeGreaterThan(15);
});

test("a voice under the echo is kept", () => {
  const voice = sound(3, "wake", 5).map((sample) => sample / 4);
  const heard = inRoom(sound(0.1, reply), 0.4, 0.1, 0.7, 1).map((sample, at) => sample + voice[at]);
  const errorOf = (samples) => samples.map((sample, at) => sample - voice[at]).subarray(3 * 16000, 4 * 16000);
  expect(decibels(voice, errorOf(heard))).toBeLessThan(0);
  expect(decibels(voice, errorOf(cancelled(heard, reply)))).toBeGreaterThan(8);
});

test("audio that holds no echo comes out whole, in chunks of any size", () => {
  const heard = sound("time", 0.0123);
  for (const size of [97, 100_000]) expect(cancelled(heard, sound(3), size)).toEqual(heard);
});
