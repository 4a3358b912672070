import { expect, test } from "vitest";
import { chunksOf, sound, withFan } from "../../../../test/support/audio.js";
import { silentLog } from "../base/log.js";
import { BUILT_IN_PROFILE, readProfile } from "../settings/profile.js";
import { loadWakeDetectors } from "./load-detectors.js";
import { listenForWake } from "./wake-stream.js";

async function detectorFor(settings, log = silentLog) {
  const flags = Object.entries(settings).map(([key, value]) => ({ key: `wake-word.${key}`, value, file: "test" }));
  return (await loadWakeDetectors(readProfile(BUILT_IN_PROFILE, flags, {}, []), [], log))();
}

async function listen(audio, settings = {}, chunkSize = 1000) {
  const frames = [];
  for await (const wakeFrame of listenForWake(chunksOf(audio, chunkSize), await detectorFor(settings)))
    frames.push(wakeFrame);
  return { frames, wakes: frames.flatMap(({ detection }, frame) => (detection ? [{ frame, ...detection }] : [])) };
}

test("each of several phrases wakes once, and talk does not", async () => {
  const { wakes } = await listen(sound("wake", 1, "talk", 1, "other-wake", 1, "time"), {
    phrase: ["Computer!", "smart mirror"],
  });
  expect(wakes.map(({ keyword }) => keyword)).toEqual(["Computer!", "smart mirror"]);
});

test("the size of the chunks makes no difference", async () => {
  const audio = withFan(sound(4, "wake", 1), 300);
  const { wakes } = await listen(audio, {}, 167);
  expect(wakes).toHaveLength(1);
  expect((await listen(audio, {}, 100_000)).wakes).toEqual(wakes);
});

test("a wake word at the very end of the audio counts", async () => {
  expect((await listen(sound("wake").slice(0, -5000))).wakes).toHaveLength(1);
});

test("a higher sensitivity takes a poorer match", async () => {
  const [dull, keen] = [
    await listen(sound("wake", 1), { phrase: "commuter", sensitivity: 0 }),
    await listen(sound("wake", 1), { phrase: "commuter", sensitivity: 1 }),
  ];
  expect([dull.wakes.length, keen.wakes.length]).toEqual([0, 1]);
});

test("a fan that is switched on soon counts as silence, and speech above it does not", async () => {
  const { frames } = await listen(sound(2, withFan(sound(6, "time"), 300)));
  const activeIn = (from, to) => frames.slice(from * 100, to * 100).filter(({ frame }) => frame.isActive).length;
  expect([activeIn(0, 2), activeIn(6, 8)]).toEqual([0, 0]);
  expect(activeIn(8, 10)).toBeGreaterThan(40);
});

test("a short phrase gets a warning", async () => {
  const warnings = [];
  await detectorFor({ phrase: ["bob", "computer"] }, { ...silentLog, warn: (message) => warnings.push(message) });
  expect(warnings).toEqual([expect.stringContaining('"bob" is too short')]);
});
