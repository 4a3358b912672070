import { expect, test } from "vitest";
import { defaultSettings } from "#shared/settings/schema";
import { CommandGate } from "./command-gate.js";

/** A gate fed frames whose samples all hold the frame's number. */
function room() {
  let [sessions, count] = [0, 0];
  const gate = new CommandGate(defaultSettings, () => `s${++sessions}`);
  const effects = [];
  const push = (isActive, detection) =>
    effects.push(
      ...gate.push({ frame: { samples: new Int16Array(160).fill(count++), level: 0, isActive }, detection }),
    );
  const repeat = (isActive) => (frames) => Array.from({ length: frames }, () => push(isActive));
  const audio = () => effects.filter(({ kind }) => kind === "audio");
  return {
    gate,
    effects,
    audio,
    quiet: repeat(false),
    speak: repeat(true),
    wake: (framesSince = 1, followsPause = true) =>
      push(false, { keyword: "computer", confidence: 1, framesSince, followsPause }),
    sentFrames: () => audio().flatMap(({ samples }) => [...samples].filter((_, index) => index % 160 === 0)),
  };
}
const range = (from, to) => Array.from({ length: to - from }, (_, index) => from + index);

test("nothing leaves the room without a wake word", () => {
  const { speak, quiet, effects } = room();
  speak(500);
  quiet(500);
  expect(effects).toEqual([]);
});

test("a command in the same breath is sent from the end of the wake word", () => {
  const { speak, wake, sentFrames } = room();
  speak(100);
  wake(31);
  speak(50);
  expect(sentFrames().slice(0, 75)).toEqual(range(70, 145));
});

test("the pause after the wake word is not sent, apart from the pre-roll", () => {
  const { wake, quiet, speak, sentFrames } = room();
  wake();
  quiet(300);
  expect(sentFrames()).toEqual([]);
  speak(30);
  expect(sentFrames().slice(0, 60)).toEqual(range(257, 317));
});

test("silence closes the gate, and speech opens it again in the same session", () => {
  const { wake, quiet, speak, audio } = room();
  wake();
  speak(50);
  quiet(300);
  expect(audio().at(-1).tag.mark).toBe("pause");
  speak(50);
  expect(audio().at(-1).tag.mark).toBe("more");
  expect(audio().map(({ tag }) => [tag.sessionId, tag.sequence])).toEqual(
    range(0, audio().length).map((index) => ["s1", index]),
  );
});

test("a wake word with no command is given up", () => {
  const { wake, quiet, effects, gate } = room();
  wake();
  quiet(900);
  expect([effects.map(({ kind }) => kind), gate.sessionId]).toEqual([["wake", "give-up"], undefined]);
});

test("endless talk is cut off", () => {
  const { wake, speak, audio, sentFrames } = room();
  wake();
  speak(6000);
  expect([audio().at(-1).tag.mark, sentFrames().length]).toEqual(["end", 3901]);
});

test("the wake word within a command is only a word, and after a pause starts anew", () => {
  const { wake, speak, gate } = room();
  wake();
  speak(100);
  wake(1, false);
  expect(gate.sessionId).toBe("s1");
  wake(1, true);
  expect(gate.sessionId).toBe("s2");
});

test("nothing more is sent once the hub has answered", () => {
  const { wake, speak, gate, effects } = room();
  wake();
  speak(50);
  gate.drop("s1");
  effects.length = 0;
  speak(50);
  expect(effects).toEqual([]);
});
