import { expect, test } from "vitest";
import { chunksOf, sound, spoken, withEcho, withFan, withTelevision } from "../../../../test/support/audio.js";
import { SpeechFinder } from "./speech-finder.js";

/** In seconds. */
function find(samples) {
  const finder = new SpeechFinder();
  for (const frame of chunksOf(samples.subarray(0, samples.length - (samples.length % 160)), 160)) finder.push(frame);
  const speech = finder.findSpeech();
  return speech && { start: speech.start / 100, end: speech.end / 100, pausedAt: finder.findEnd().end / 100 };
}

// The words of this clip last from 2.4 to 4 s.
const command = sound(2, "lamp", 4);

test.each([
  ["in silence", command],
  ["very softly", command.map((sample) => sample / 100)],
  ["beside a fan", withFan(command, 1500)],
  ["in an echo", withFan(withEcho(command), 40)],
])("a command is found %s", (_, samples) => {
  const { start, end } = find(samples);
  expect([Math.abs(start - 2.4), Math.abs(end - 4)].map((error) => error < 0.25)).toEqual([true, true]);
});

test("a television before and after it is left out", async () => {
  const { start, end, pausedAt } = find(await withTelevision(withEcho(command)));
  expect([start > 1.8 && start < 2.5, end > 3.8 && end < 4.8, pausedAt < 4.5]).toEqual([true, true, true]);
});

test("softer words after a pause belong to it", async () => {
  const afterthought = (await spoken("in an hour", "slt")).map((sample) => sample / 4);
  expect(find(withFan(sound(2, "lamp", afterthought, 2), 20)).end).toBeGreaterThan(5.2);
});

test.each([
  ["silence", sound(3)],
  ["a fan", withFan(sound(3), 1500)],
  [
    "a beep",
    sound(
      1,
      Int16Array.from({ length: 3200 }, (_, at) => 8000 * Math.sin(at / 3)),
      1,
    ),
  ],
])("%s is not speech", (_, samples) => {
  expect(find(samples)).toBeUndefined();
});
