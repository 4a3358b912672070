import { expect, test } from "vitest";
import { levelsOf } from "#shared/vad/level";
import { sound, withEcho, withFan } from "../../../../../../test/support/audio.js";
import { cleanedSpeech } from "./speech-cleaner.js";

const dry = sound(0.3, "please", 0.3);

/** How many dB the loud frames of the dry speech stand above its gaps, in some version of it. */
function contrastOf(samples) {
  const [own, wanted] = [samples, dry].map((each) => levelsOf(each));
  const meanWhere = (test) => {
    const levels = own.filter((_, at) => test(Math.max(...wanted) - wanted[at]));
    return levels.reduce((sum, level) => sum + level) / levels.length;
  };
  return meanWhere((below) => below < 10) - meanWhere((below) => below > 20 && below < 50);
}

test("the gaps that an echo fills become deeper again, at any gain", () => {
  for (const gain of [1, 0.1]) {
    const wet = withFan(withEcho(dry), 40).map((sample) => gain * sample);
    expect(contrastOf(cleanedSpeech(wet)) - contrastOf(wet)).toBeGreaterThan(3);
  }
});

test("silence and a mere moment pass as they are", () => {
  for (const samples of [sound(2), dry.subarray(16000, 16100), sound(0)])
    expect(cleanedSpeech(samples)).toEqual(samples);
});
