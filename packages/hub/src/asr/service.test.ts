import { afterAll, expect, test, vi } from "vitest";
import { silentLog } from "#shared/base/log";
import { BUILT_IN_PROFILE, readProfile } from "#shared/settings/profile";
import { sound } from "../../../../test/support/audio.js";
import { trainProfile } from "../profile/training.js";
import { SpeechService } from "./service.js";

const env = { EARSHOT_SPEECH_TO_TEXT_WORKERS: "1", EARSHOT_LIMITS_COMMANDS_PER_DECODER: "1" };
const service = await SpeechService.start(await trainProfile(readProfile(BUILT_IN_PROFILE, [], env, [])), silentLog);
afterAll(() => service.close());

test("recordings and streams share one admission limit", async () => {
  const stream = service.open();
  expect((await service.transcribe(sound("time"))).rejection).toBe("overloaded");
  stream.cancel();
  const recording = service.transcribe(sound("time"));
  expect((await service.open().transcript).rejection).toBe("overloaded");
  expect((await recording).rejection).toBeUndefined();
});

test("both are given up at their deadline, which frees the decoder", async () => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  const recording = service.transcribe(sound("time"));
  vi.advanceTimersByTime(15_000);
  const stream = service.open();
  stream.push(sound("time"));
  stream.finish();
  vi.advanceTimersByTime(10_000);
  vi.useRealTimers();
  expect([(await recording).rejection, (await stream.transcript).rejection]).toEqual(["too-late", "too-late"]);
  expect((await service.transcribe(sound("time"))).rejection).toBeUndefined();
});
