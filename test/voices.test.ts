import { copyFileSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { afterAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { chooseVoice } from "#hub/tts/choice";
import { phonemeIds, phonemesOf } from "#hub/tts/engines/piper/phonemes";
import { voiceFiles, voiceName } from "#hub/tts/engines/piper/voices";
import { ENGINES, speak } from "#hub/tts/speak";
import { SpeechCache } from "#hub/tts/speech-cache";
import { sentencesOf } from "#hub/tts/text/sentences";
import { cacheDirectory } from "#shared/base/cache";
import { silentLog } from "#shared/base/log";
import { packageFile } from "#shared/base/package-file";
import { findProgram } from "#shared/base/program";
import { completeLanguages } from "#shared/language/language-files";
import { defaultSettings } from "#shared/settings/schema";
import { sound } from "./support/audio.js";
import { TestHouse } from "./support/house.js";
import { earshot, folderWith } from "./support/processes.js";
import { startRoom } from "./support/room.js";

const { PIPER_TEST_VOICE: voice, WHISPER_TEST_MODEL: whisper } = process.env;
const hasEspeak = findProgram("espeak-ng") !== undefined;
const settingsWith = (own) => ({ ...defaultSettings, ...own });
const configOf = (own) => ({ ...JSON.parse(readFileSync(`${voice}.json`, "utf8")), ...own });
const eventually = (read) => expect.poll(read, { timeout: 60_000 });

function stubEnv(name, value) {
  vi.stubEnv(name, value);
  onTestFinished(() => vi.unstubAllEnvs());
}

/** A cache folder in which the default voice has been downloaded. */
function cacheWithVoice() {
  const folder = folderWith();
  const file = join(folder, "earshot", relative(cacheDirectory(), voiceFiles(voiceName(defaultSettings))[1].path));
  mkdirSync(dirname(file), { recursive: true });
  for (const ending of ["", ".json"]) symlinkSync(voice + ending, file + ending);
  return folder;
}

afterAll(() => ENGINES.piper.close());

test.each(completeLanguages())("%s has a default voice of its own, which is pinned", (language) => {
  const name = voiceName(settingsWith({ "language.code": language }));
  expect([name.split("_")[0], ...voiceFiles(name).map(({ sha256 }) => sha256.length)]).toEqual([language, 64, 64]);
});

test("a voice that is missing is stood in for, unless the settings insist on Piper", async () => {
  const named = { "text-to-speech.voice": "en_US-john-medium" };
  expect((await speak("Hello", settingsWith(named))).length).toBeGreaterThan(10_000);
  await expect(speak("Hello", settingsWith({ ...named, "text-to-speech.engine": "piper" }))).rejects.toThrow(
    "en_US-john-medium has not been downloaded. Run: earshot download-profile.",
  );
});

test("a vowel cluster is one phoneme for a voice that lists it", () => {
  const config = {
    phoneme_id_map: { _: [0], "^": [1], $: [2], a: [3], ɪ: [4], aɪ: [5] },
    vowel_clusters: [["a", "ɪ"]],
  };
  expect(phonemeIds("aɪ☃a", config)).toEqual([1, 0, 5, 0, 3, 0, 2]);
});

describe.skipIf(!voice)("with the default voice", () => {
  test.each([
    [{}, "piper"],
    [{ "text-to-speech.voice": "slt" }, "built-in"],
    [{ "text-to-speech.engine": "built-in" }, "built-in"],
    [{ "text-to-speech.espeak.voice": "en+f3" }, "espeak"],
    [{ "text-to-speech.command": "say" }, "command"],
    [{ "language.code": "fr" }, "espeak"],
  ])("%j speaks with %s", (own, engine) => {
    stubEnv("XDG_CACHE_HOME", cacheWithVoice());
    expect(chooseVoice(settingsWith(own), ".").engine).toBe(engine);
  });

  test.skipIf(!hasEspeak)("the phoneme ids are those of Python's Piper", async () => {
    const { texts } = JSON.parse(readFileSync(packageFile("test/reference/piper-phonemes.json"), "utf8"));
    for (const [language, text, expected] of texts) {
      const config = configOf({ espeak: { voice: language } });
      const phonemes = await Promise.all(sentencesOf(text).map((each) => phonemesOf(each, config, defaultSettings)));
      expect(
        phonemes.map((each) => phonemeIds(each, config).join(" ")),
        text,
      ).toEqual(expected);
    }
  });

  test.skipIf(!hasEspeak).each([
    ["--version", "version"],
    ["[[h@loU]]", "[h@loU]]"],
    ["\u0001300S go", "300S go"],
  ])("%j is text to espeak-ng", async (text, plain) => {
    const read = (each) => phonemesOf(each, configOf(), defaultSettings);
    expect(await read(text)).toBe(await read(plain));
  });

  test("another language without espeak-ng says what it needs", async () => {
    stubEnv("PATH", folderWith());
    await expect(phonemesOf("Hallo", configOf({ espeak: { voice: "de" } }), defaultSettings)).rejects.toThrow(
      '"de" needs espeak-ng',
    );
  });

  test.skipIf(!whisper).each([
    ["with", process.env.PATH],
    ["without", ""],
  ])("it is understood, %s espeak-ng", async (_, path) => {
    // Without noise the voice says a text in the same way each time.
    const folder = folderWith({
      "calm.onnx.json": JSON.stringify(configOf({ inference: { noise_scale: 0, noise_w: 0 } })),
    });
    symlinkSync(voice, join(folder, "calm.onnx"));
    stubEnv("PATH", path);
    const settings = settingsWith({ "text-to-speech.engine": "piper", "text-to-speech.voice": "calm.onnx" });
    const file = join(folder, "speech.wav");
    writeFileSync(file, await speak("The living_room is at 45%, and the door is open.", settings, folder));
    const { lines } = await earshot(["-s", "speech-to-text.model", whisper, "transcribe-wav", "--open", file]).finish();
    expect(lines[0].text).toMatch(/living room is at (45|forty.five).* door is open/i);
  });

  test("a damaged network is named, and Flite speaks in its place", async () => {
    const folder = folderWith({ "bad.onnx": "not a network" });
    copyFileSync(`${voice}.json`, join(folder, "bad.onnx.json"));
    const warnings = [];
    const log = { ...silentLog, warn: (line) => warnings.push(line) };
    const speech = new SpeechCache(settingsWith({ "text-to-speech.voice": "bad.onnx" }), folder, log);
    expect((await speech.speechFor("Hello")).rate).toBe(16000);
    expect(warnings).toEqual([expect.stringMatching(/built-in voice speaks.* The Piper voice bad failed/)]);
  });

  test("the samples tell the time; a long reply comes in parts, can be cut short, and outlives its process", async () => {
    const house = await TestHouse.start([], { XDG_CACHE_HOME: cacheWithVoice() });
    onTestFinished(() => house.stop());
    const { bus, hub } = house;
    const { feed, hold } = await startRoom(house, "den");
    const spoken = () => bus.on("hermes/audioServer/den/playBytes/#").filter(({ topic }) => !topic.includes("/tone-"));
    expect(await house.replyTo("den", sound("time"))).toMatch(/^It is \d+:\d\d\s[AP]M\.$/);
    expect(spoken().map(({ payload }) => payload.readUInt32LE(24))).toEqual([22050]);

    const { pid } = hub.child;
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").trim().split(" ");
    process.kill(
      Number(children.find((id) => readFileSync(`/proc/${id}/cmdline`, "utf8").includes("piper"))),
      "SIGKILL",
    );
    const text = "The washing is done. The dryer needs ten more minutes. The door is shut.";
    await bus.publish("hermes/tts/say", { text, siteId: "den", id: "whole" });
    await bus.find("hermes/tts/sayFinished", ({ id }) => id === "whole");
    expect(spoken().map(({ topic }) => topic.endsWith("/whole"))).toEqual([false, false, false, true]);
    expect(spoken().at(-1).payload.readUInt32LE(24)).toBe(22050);

    hold(true);
    await bus.publish("hermes/tts/say", { text, siteId: "den", id: "cut" });
    await eventually(spoken).toHaveLength(5);
    await bus.find("earshot/site/den/state", () => bus.json("earshot/site/den/state").at(-1).activity === "speaking");
    await feed(2, "wake", 0.3);
    await bus.find("hermes/audioServer/den/playFinished", ({ interrupted }) => interrupted);
    await bus.find("hermes/tts/sayFinished", ({ id }) => id === "cut");
    expect(spoken()).toHaveLength(5);
  });
});
