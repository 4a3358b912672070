import fc from "fast-check";
import { expect, test } from "vitest";
import { sound, withFan } from "../../../../test/support/audio.js";
import { Arbiter } from "./arbiter.js";
import { Fingerprint } from "./fingerprint.js";

const heard = (utterance, quality) => ({
  utterance,
  quality,
  frameCount: 200,
  similarity: (other) => (other.utterance === utterance ? 0.6 : 0.05),
});

/** The rooms that act, each with the time at which it may. A room is [audio, words, woke, result]. */
function acting(rooms, hasNeighbours = true) {
  const arbiter = new Arbiter();
  const events = rooms.flatMap(([audio, words, wokeAt, resultAt], site) => [
    { kind: "wake", audio, siteId: String(site), hasNeighbours, at: wokeAt },
    { kind: "result", audio, words, at: resultAt },
  ]);
  events.sort((a, b) => a.at - b.at);
  const verdicts = [];
  while (events.length > 0 || Number.isFinite(arbiter.nextDeadline)) {
    const event = events[0]?.at <= arbiter.nextDeadline ? events.shift() : { kind: "tick", at: arbiter.nextDeadline };
    verdicts.push(...arbiter.handle(event, event.at).map((verdict) => ({ ...verdict, at: event.at })));
  }
  expect(verdicts).toHaveLength(rooms.length);
  return verdicts
    .filter(({ isBest }) => isBest)
    .map(({ audio, at }) => [rooms.findIndex(([own]) => own === audio), at]);
}

test("a house with one satellite pays no delay", () => {
  expect(acting([[heard("a", 50), "lamp on", 0, 20]], false)).toEqual([[0, 20]]);
});

test("a worse room that was first waits for the better one, even if it heard other words or none", () => {
  for (const words of ["lamp on", "lamp off", undefined])
    expect(
      acting([
        [heard("a", 40), words, 0, 2000],
        [heard("a", 60), "lamp on", 100, 2100],
      ]),
    ).toEqual([[1, 2100]]);
});

test("on a loaded hub a far room waits seconds for the near one, which itself waits for nobody", () => {
  const [far, near] = [heard("a", 40), heard("a", 60)];
  expect(
    acting([
      [far, "lamp on", 0, 2000],
      [near, "lamp on", 100, 4500],
    ]),
  ).toEqual([[1, 4500]]);
  expect(
    acting([
      [far, "lamp off", 0, 4500],
      [near, "lamp on", 100, 2000],
    ]),
  ).toEqual([[1, 2000]]);
});

test("one voice that two rooms hear equally well as different words acts once", () => {
  expect(
    acting([
      [heard("a", 50), "lamp on", 0, 2000],
      [heard("a", 51), "lamp off", 0, 2100],
    ]),
  ).toEqual([[1, 2100]]);
});

test("two people do not wait for each other, even if they say the same", () => {
  expect(
    acting([
      [heard("a", 40), "lamp on", 0, 2000],
      [heard("b", 60), "lamp on", 100, 4000],
    ]),
  ).toEqual([
    [0, 2000],
    [1, 4000],
  ]);
});

test("however the rooms lag, each utterance is acted on exactly once", () => {
  const room = fc.record({
    utterance: fc.constantFrom("a", "b"),
    quality: fc.nat(5),
    woke: fc.nat(700),
    takes: fc.nat(5000),
  });
  fc.assert(
    fc.property(fc.array(room, { minLength: 1, maxLength: 6 }), (rooms) => {
      const acts = acting(
        rooms.map(({ utterance, quality, woke, takes }) => [heard(utterance, quality), utterance, woke, woke + takes]),
      );
      expect(acts.map(([index]) => rooms[index].utterance).sort()).toEqual(
        [...new Set(rooms.map(({ utterance }) => utterance))].sort(),
      );
    }),
    { numRuns: 1000 },
  );
});

test("an fingerprint knows its utterance in a quieter, noisier and later copy", () => {
  const [near, far, other] = [
    sound("lamp"),
    withFan(
      sound(0.13, "lamp").map((sample) => sample / 8),
      60,
    ),
    sound("time"),
  ].map((samples) => {
    const fingerprint = new Fingerprint();
    fingerprint.push(samples);
    return fingerprint;
  });
  expect(near.similarity(far)).toBeGreaterThan(0.5);
  expect(near.similarity(other)).toBeLessThan(0.18);
  expect(near.quality).toBeGreaterThan(far.quality + 10);
});
