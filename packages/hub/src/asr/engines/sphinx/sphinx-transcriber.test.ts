import { describe, expect, test } from "vitest";
import { silentLog } from "#shared/base/log";
import { heardText } from "#shared/protocol/transcript";
import { BUILT_IN_PROFILE, readProfile } from "#shared/settings/profile";
import { chunksOf, sound, spoken, withEcho, withFan } from "../../../../../../test/support/audio.js";
import { folderWith } from "../../../../../../test/support/processes.js";
import { trainProfile } from "../../../profile/training.js";
import { Endpointer, transcribeWhole } from "../../endpointer.js";
import { weigh } from "../../grammar.js";
import { DecoderPool } from "../../pool/pool.js";
import { SphinxTranscriber } from "./sphinx-transcriber.js";

const train = (directory) => trainProfile(readProfile(directory, [], {}, []));
const builtIn = await train(BUILT_IN_PROFILE);
const transcriber = await SphinxTranscriber.create(builtIn.grammar, builtIn.profile.settings);
const recognizer = { transcribe: (samples) => transcribeWhole(transcriber, samples) };
const outcome = (transcript) => transcript.rejection ?? heardText(transcript);
const timeless = (transcript) => ({ ...transcript, seconds: 0 });

async function recognizerFor(files) {
  const { profile, grammar } = await train(folderWith(files));
  const own = await SphinxTranscriber.create(grammar, profile.settings);
  return { transcribe: (samples) => transcribeWhole(own, samples) };
}

describe("a recording", () => {
  test("gives its words, with times and confidences", async () => {
    const { words, confidence } = await recognizer.transcribe(sound(2, "time"));
    expect(words.map(({ word }) => word)).toEqual(["what", "time", "is", "it"]);
    expect(words[0].start).toBeCloseTo(2.4, 0);
    for (const value of [confidence, ...words.map((word) => word.confidence)]) expect(value).toBeGreaterThan(0.5);
  });

  test("is heard the same whatever came before it", async () => {
    const first = await recognizer.transcribe(sound("lamp"));
    await recognizer.transcribe(withFan(sound("talk"), 2000));
    expect(timeless(await recognizer.transcribe(sound("lamp")))).toEqual(timeless(first));
  });

  test.each([
    ["very quiet", sound("lamp").map((sample) => sample / 100), "turn on the living room lamp"],
    ["noisy", withFan(sound(1, "lamp", 1), 1500), "turn on the living room lamp"],
    ["talk", sound("talk"), "low-confidence"],
    ["a command with don't before it", sound("negated"), "negated"],
    ["a fan", withFan(sound(3), 1500), "no-speech"],
    [
      "a burst of noise in a quiet room",
      sound(1, withFan(sound(1.5), 1500), 1),
      expect.stringMatching(/^no-(speech|match)$/),
    ],
    ["all zero", sound(3), "no-audio"],
    ["empty", sound(), "no-audio"],
    ["too long", sound(...Array(15).fill("talk")), "too-long"],
  ])("that is %s", async (_, samples, expected) => {
    expect(outcome(await recognizer.transcribe(samples))).toEqual(expected);
  });

  test("of a number before minutes is a teen or a ty by its length", async () => {
    const timer = await recognizerFor({ "sentences.ini": "[Timer]\ntimer for (1..60){minutes} minutes" });
    for (const number of ["fifty", "fifteen", "sixty", "sixteen"]) {
      const text = `timer for ${number} minutes`;
      expect(outcome(await timer.transcribe(await spoken(text)))).toBe(text);
    }
  });

  test("from across a room is speech, not silence", async () => {
    const { words, rejection } = await recognizer.transcribe(withFan(withEcho(sound(0.5, "time", 0.5)), 60));
    expect([words.map(({ word }) => word).join(" "), rejection]).toEqual(["what time is it", undefined]);
  });

  test.each([
    ["please turn on the kitchen light", "turn on the kitchen light"],
    ["can you turn on the kitchen light", "turn on the kitchen light"],
    ["set a timer for ten minutes please", "set a timer for ten minutes"],
  ])("of %j loses its courtesy", async (said, heard) => {
    expect(outcome(await recognizer.transcribe(await spoken(said)))).toBe(heard);
  });

  test.each(["is the kitchen light on", "turn off the living room lamp tomorrow"])(
    "of %j is no command",
    async (said) => {
      expect((await recognizer.transcribe(await spoken(said))).rejection).toMatch(/^(no-match|low-confidence)$/);
    },
  );

  test("of another word is not taken for yes or no", async () => {
    const answers = await recognizerFor({ "sentences.ini": "[Answer]\nyes | no" });
    expect((await answers.transcribe(sound("banana"))).rejection).toBe("low-confidence");
    expect(outcome(await answers.transcribe(sound("no")))).toBe("no");
  });

  test("must reach the threshold of its own intent", async () => {
    const strict = await recognizerFor({
      "sentences.ini": "[Time]\nwhat time is it\n[Lamp]\nturn on the living room lamp",
      "profile.yml": "speech-to-text:\n  intent-thresholds:\n    Lamp: 1",
    });
    const [time, lamp] = [await strict.transcribe(sound("time")), await strict.transcribe(sound("lamp"))];
    expect([outcome(time), outcome(lamp), heardText(lamp)]).toEqual([
      "what time is it",
      "low-confidence",
      "turn on the living room lamp",
    ]);
  });

  test("can hold a word from custom_words.txt", async () => {
    const own = await recognizerFor({
      "sentences.ini": "[Fruit]\nbnn | apple",
      "custom_words.txt": "bnn B AH0 N AE1 N AH0",
    });
    expect(outcome(await own.transcribe(sound("banana")))).toBe("bnn");
  });
});

test("intents weigh the same, however many sentences they have", async () => {
  const { arcs, start } = weigh(
    (await train(folderWith({ "sentences.ini": "[Stop]\nstop\n[Count]\n(1..5000)" }))).grammar,
  );
  const share = (isStop) =>
    arcs
      .filter(({ from, word }) => from === start && (word === "stop") === isStop)
      .reduce((sum, arc) => sum + arc.probability, 0);
  expect([share(true), share(false)]).toEqual([0.5, expect.closeTo(0.5)]);
});

describe("a stream", () => {
  /** The transcript, and how many seconds after its last word it came. */
  async function stream(samples, chunkSize = 160) {
    const endpointer = new Endpointer(transcriber);
    let heard = 0;
    for (const chunk of chunksOf(samples, chunkSize)) {
      heard += chunk.length;
      const transcript = await endpointer.push(chunk);
      if (transcript) return { transcript, delay: heard / 16000 - transcript.words.at(-1)?.end };
    }
    throw new Error("The command never ended");
  }

  test("ends sooner after a sentence that cannot go on", async () => {
    const [complete, extendable] = [await stream(sound("time", 2)), await stream(sound("lights-on", 2))];
    expect([outcome(complete.transcript), outcome(extendable.transcript)]).toEqual([
      "what time is it",
      "turn on the lights",
    ]);
    expect(complete.delay).toBeLessThan(extendable.delay - 0.08);
    expect(extendable.delay).toBeLessThan(0.6);
  });

  test("waits through a pause in the middle of a sentence", async () => {
    const lamp = sound("lamp");
    const cut = Math.round((await recognizer.transcribe(lamp)).words[2].start * 16000);
    const { transcript } = await stream(sound(lamp.slice(0, cut), 0.75, lamp.slice(cut), 2));
    expect(outcome(transcript)).toBe("turn on the living room lamp");
  });

  test("is not held open by steady noise", async () => {
    const { transcript, delay } = await stream(withFan(sound(0.5, "time", 30), 1000));
    expect(outcome(transcript)).toBe("what time is it");
    expect(delay).toBeLessThan(0.6);
  });

  test("passes over a beep before the command", async () => {
    const beep = Int16Array.from({ length: 3200 }, (_, index) => 8000 * Math.sin(index / 3));
    expect(outcome((await stream(sound(0.3, beep, 1.5, "time", 2))).transcript)).toBe("what time is it");
  });

  test("gives the same result in any chunks", async () => {
    const audio = withFan(sound(0.5, "lamp", 2), 500);
    expect(timeless((await stream(audio, 167)).transcript)).toEqual(
      timeless((await stream(audio, audio.length)).transcript),
    );
  });
});

test("a command survives the death of its decoder", async () => {
  const pool = new DecoderPool(builtIn, { name: "sphinx" }, silentLog);
  await pool.warmUp(1);
  const [command, audio] = [pool.open(), sound("lamp")];
  command.push(audio.slice(0, 16000));
  await pool.decoders[0].terminate();
  command.push(audio.slice(16000));
  command.finish();
  expect(outcome(await command.transcript)).toBe("turn on the living room lamp");
  await pool.close();
});
