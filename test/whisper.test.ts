import { readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { wyomingEngine } from "#hub/asr/engines/wyoming/wyoming";
import { SpeechService } from "#hub/asr/service";
import { trainProfile } from "#hub/profile/training";
import { encodeWav } from "#shared/audio/wav";
import { silentLog } from "#shared/base/log";
import { findProgram } from "#shared/base/program";
import { heardText } from "#shared/protocol/transcript";
import { BUILT_IN_PROFILE, readProfile } from "#shared/settings/profile";
import { defaultSettings } from "#shared/settings/schema";
import { bundledModel } from "#shared/sphinx/model-files";
import { chunksOf, clipFile, sound, spoken, wavFile, withEcho, withFan, withTelevision } from "./support/audio.js";
import { TestHouse } from "./support/house.js";
import { earshot, folderWith, Program, startMosquitto } from "./support/processes.js";

const model = process.env.WHISPER_TEST_MODEL;
const env = { EARSHOT_SPEECH_TO_TEXT_MODEL: model, EARSHOT_SPEECH_TO_TEXT_WORKERS: "1" };
const train = (folder) => trainProfile(readProfile(folder, [], env, []));
const outcome = (transcript) => (transcript.rejection ? `${transcript.rejection}: ` : "") + heardText(transcript);

describe.skipIf(!model)("Whisper", () => {
  // biome-ignore lint/suspicious/noImplicitAnyLet: they are set before all tests
  let service, samples;
  const hear = async (text, voice) => outcome(await service.transcribe(await spoken(text, voice)));
  const stream = (audio, size) => {
    const command = service.open();
    for (const chunk of chunksOf(audio, size)) command.push(chunk);
    return command.transcript;
  };

  beforeAll(async () => {
    samples = await train(BUILT_IN_PROFILE);
    service = await SpeechService.start(samples, silentLog);
  });
  afterAll(() => service.close());

  describe("with the sample sentences", () => {
    test("gives the words in their order in time, and a confidence below 1", async () => {
      const { words, confidence } = await service.transcribe(sound(2, "lamp"));
      expect(words.map(({ word }) => word).join(" ")).toBe("turn on the living room lamp");
      const times = words.flatMap(({ start, end }) => [start, end]);
      expect(times).toEqual(times.toSorted((a, b) => a - b));
      expect([times[0], words[3].start, times.at(-1)]).toEqual([2.4, 3, 4].map((time) => expect.closeTo(time, 0.3)));
      expect([confidence > 0.9, confidence < 1]).toEqual([true, true]);
    });

    test.each([
      ["please turn on the kitchen light", "turn on the kitchen light"],
      ["can you turn on the kitchen light", "turn on the kitchen light"],
      ["what time is it please", "what time is it"],
      ["set a timer for ten minutes please", "set a timer for ten minutes"],
      ["set the brightness to forty five percent", "set the brightness to forty five percent"],
    ])("hears %j", async (said, heard) => {
      expect(await hear(said)).toBe(heard);
    });

    test.each([
      ["is the kitchen light on", /^no-match: is the kitchen light on$/],
      ["turn off all the lights", /^no-match: .* all the lights$/],
      ["turn off the lights except the kitchen", /^no-match: .* except the kitchen$/],
      ["turn off the living room lamp in an hour", /^no-match: .* in an hour$/],
      ["turn off the basement lights", /^no-match: .* basement lights$/],
      ["set the brightness to sixty seven percent", /^no-match: .* (67|sixty seven)/],
      ["set a timer for ten minutes and", /^no-match: .* minutes and$/],
      ["don't open the kitchen blinds", /^negated: don't open/],
    ])("refuses %j, and tells what was said", async (said, expected) => {
      expect(await hear(said)).toMatch(expected);
    });

    test("tells thirty minutes from thirteen, and hears the oh of a time", async () => {
      const templates = "[T]\ntimer for (1..60){m} minutes\n[A]\nset the alarm for (0..23){h} [(0..59){m}]";
      const numbers = await SpeechService.start(await train(folderWith({ "sentences.ini": templates })), silentLog);
      onTestFinished(() => numbers.close());
      for (const text of ["timer for thirty minutes", "timer for thirteen minutes"])
        expect(outcome(await numbers.transcribe(await spoken(text)))).toBe(text);
      const alarm = await numbers.transcribe(await spoken("set the alarm for six oh four"));
      expect(outcome(alarm)).toMatch(/^set the alarm for six (oh|zero) four$/);
    });

    test("hears through an echo, and ends the command although a television talks on", async () => {
      const audio = await withTelevision(withEcho(sound(0.5, "lamp", 5)));
      const [small, large] = [await stream(audio, 167), await stream(audio, audio.length)];
      expect(outcome(small)).toBe("turn on the living room lamp");
      expect({ ...small, seconds: 0 }).toEqual({ ...large, seconds: 0 });
    });

    test("a check of the wake word does not wait for a command that is being decoded", async () => {
      const stream = service.pool.open({ isWhole: true });
      stream.push(sound("lamp", "lamp", "lamp"));
      await stream.catchUp();
      stream.finish();
      const check = service.pool.check({ phrase: "computer", language: "en", samples: sound("wake") });
      expect(await Promise.race([check, stream.transcript])).toBeGreaterThan(0);
      await stream.transcript;
    });

    test("makes no words out of noise", async () => {
      expect(outcome(await service.transcribe(withFan(sound(3), 1500)))).toBe("no-speech: ");
    });

    test("a command survives the death of its decoder", async () => {
      const coming = service.transcribe(sound("time"));
      await service.pool.decoders[0].terminate();
      expect([outcome(await coming), service.pool.restarts]).toEqual(["what time is it", 1]);
    });
  });

  describe("in a house of 10,000 names", () => {
    beforeAll(async () => {
      const words = readFileSync(bundledModel(samples.profile).dictionary, "utf8").match(/^[a-z]{4,}(?= )/gm);
      const names = Array.from({ length: 10_000 }, (_, index) =>
        [7919, 104_729].map((stride) => words[(index * stride) % words.length]).join(" "),
      );
      const own = ["2nd floor lamp", "room 101 heater", "LED strip", "PM2.5 sensor", "zq7 fan", "xqz", "walnut bureau"];
      const folder = folderWith({
        "sentences.ini": "[On]\nturn on the ($name){name}",
        "slots/name": [...own, ...names].join("\n"),
        "custom_words.txt": "xqz M AA R N IH NG S T AA R\nled EH L IY D IY",
      });
      service.use(await train(folder));
    });

    test.each([
      ["second floor lamp", "second floor lamp"],
      ["room one oh one heater", "room one hundred one heater"],
      ["L E D strip", "led strip"],
      ["P M two point five sensor", "pm two point five sensor"],
      ["morning star", "xqz"],
      ["walnut bureau", "walnut bureau"],
    ])("hears %j", async (said, name) => {
      expect(await hear(`turn on the ${said}`)).toBe(`turn on the ${name}`);
    });

    test("refuses a name that it lacks", async () => {
      expect(await hear("turn on the garden fountain")).toMatch(/^no-match: /);
    });
  });

  describe("with wildcards", () => {
    const profile = folderWith({
      "sentences.ini":
        "[Add]\nadd (*){item} to the list\n[Play]\nplay (*){song}\n[Radio]\nplay the radio\n[Note]\n(*){note}",
    });

    test("the hub hears them, hands what matches nothing to a skill, and takes free words as an answer", async () => {
      const flags = ["-p", profile, "-s", "dialogue.unmatched-intent", "Other", "-s", "rooms.choose-best", "false"];
      const house = (
        await TestHouse.start([...flags, "-s", "wyoming.enabled", "true", "-s", "wyoming.port", "0"], env)
      ).confirmSounds();
      onTestFinished(() => house.stop());
      for (const [site, [said, name, slots]] of [
        ["add green apples to the list", "Add", { item: "green apples" }],
        ["play the radio", "Radio", {}],
        ["play happy birthday please", "Play", { song: "happy birthday" }],
        ["don't add milk to the list", "Other", { text: "don't add milk to the list" }],
      ].entries()) {
        const { intent, slots: heard } = await house.command(`room${site}`, await spoken(said));
        expect([intent?.name, heard]).toEqual([name, slots]);
      }

      const note = await spoken("the window is broken");
      await house.bus.publish("hermes/dialogueManager/startSession", {
        siteId: "den",
        init: { type: "action", text: "Well?" },
      });
      await house.bus.find("hermes/asr/startListening", ({ siteId }) => siteId === "den");
      await house.send("den", note);
      expect(await house.bus.find("earshot/intent/Note")).toMatchObject({ slots: { note: "the window is broken" } });

      const wyoming = new URL((await house.hub.logged(/tcp:\/\/[\d.]+:\d+/))[0]);
      expect(heardText(await wyomingEngine(wyoming, defaultSettings)(note))).toBe("the window is broken");
    });

    test("SoundSwallower hears the other sentences, and says how to get the rest", async () => {
      const files = [wavFile(await spoken("play the radio")), wavFile(await spoken("add green apples to the list"))];
      const { lines, stderr } = await earshot(["-p", profile, "transcribe-wav", ...files]).finish();
      expect(lines.map(({ text }) => text)).toEqual(["play the radio", ""]);
      expect(stderr).toMatch(/sentences\.ini:2:6: .*wildcard.*download-profile/);
    });
  });

  test("--open writes any speech, of any length, without a sentence in the profile", async () => {
    const [first, last] = [await spoken("the train was late this morning"), await spoken("we went home after dinner")];
    const args = ["-p", folderWith(), "transcribe-wav", "--open", wavFile(withFan(sound(first, 31, last), 10))];
    const { lines } = await earshot(args, env).finish();
    expect(lines).toMatchObject([{ text: "the train was late this morning we went home after dinner" }]);
  });

  test("the hub hears with it over MQTT and HTTP, and says so", async () => {
    const house = await TestHouse.start([], env);
    await house.hub.logged(/Whisper \(\S+\) hears the commands/);
    expect(await house.command("den", sound("lamp"))).toMatchObject({ slots: { name: "living room lamp" } });
    const question = await spoken("is the kitchen light on");
    expect(await house.command("hall", question)).toMatchObject({
      reason: "no-match",
      text: "is the kitchen light on",
    });
    const answer = await (await house.http("speech-to-intent", encodeWav(question))).json();
    expect(answer.rejected).toMatchObject({ reason: "no-match", text: "is the kitchen light on" });
    await house.stop();
  });

  test.skipIf(!findProgram("mosquitto"))(
    "a worker takes the hub's recordings only if it has the model too",
    async () => {
      const { url } = await startMosquitto();
      const house = await TestHouse.start(["--broker", url], env);
      const reports = () => house.bus.json("earshot/work/report").filter(({ transcript }) => transcript);
      const ask = async () => (await house.http("speech-to-text", encodeWav(sound("time")))).text();
      const without = earshot(["worker", "--broker", url]);
      await without.logged(/needs the hub's speech-to-text\.model/);
      expect([await ask(), reports()]).toEqual(["what time is it", []]);
      await without.stop();
      await earshot(["worker", "--broker", url], env).logged(/is ready/);
      expect(await ask()).toBe("what time is it");
      await expect.poll(reports, { timeout: 30_000 }).toHaveLength(1);
      await house.stop();
    },
  );

  test("a program that uses the library ends by itself, however many recordings it asks for at once", async () => {
    const script = `
      import { readFileSync } from "node:fs";
      import { loadProfile } from ${JSON.stringify(import.meta.resolve("../dist/library/src/index.js"))};
      const [profile, wav] = [await loadProfile(), readFileSync(${JSON.stringify(clipFile("time"))})];
      const results = await Promise.all(Array.from({ length: 12 }, () => profile.transcribe(wav)));
      console.log(JSON.stringify([...new Set(results.map(({ text }) => text))]));`;
    const strict = { ...env, EARSHOT_SPEECH_TO_TEXT_ENGINE: "whisper" };
    const { lines, code } = await new Program(process.execPath, ["--input-type=module", "-e", script], strict).finish();
    expect([code, lines]).toEqual([0, [["what time is it"]]]);
  });
});
