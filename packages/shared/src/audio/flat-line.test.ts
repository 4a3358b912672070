import { expect, test } from "vitest";
import { FlatLine } from "./flat-line.js";

const RATE = 100;
const noise = (seconds) => Int16Array.from({ length: seconds * RATE }, (_, at) => at % 3);
const flat = (seconds, value = 0) => new Int16Array(seconds * RATE).fill(value);
const gated = [noise(1), flat(1), noise(1), flat(2), noise(1), flat(1), noise(1)];

test.each([
  ["faint noise", [noise(600)], false],
  ["zeros from the start", [flat(10)], true],
  ["a short gap", [noise(1), flat(20)], false],
  ["a signal that turns to zeros", [flat(1), noise(1), flat(30)], true],
  ["a signal that sticks at one value", [noise(1), flat(30, -700)], true],
  ["a signal that comes back", [noise(1), flat(60), noise(1)], false],
  ["a second failure", [noise(1), flat(60), noise(1), flat(30)], true],
  ["a night behind a noise gate", [...gated, flat(10 * 3600)], false],
  ["a whole day behind a noise gate", [...gated, flat(24 * 3600)], true],
  ["a failure long after the last gaps", [...gated, noise(3600), flat(30)], true],
])("whether %s is a dead microphone", (_, chunks, isDead) => {
  const line = new FlatLine();
  for (const chunk of chunks) line.note(chunk, 2, RATE);
  expect(line.isDead).toBe(isDead);
});
