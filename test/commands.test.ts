import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { encodeWav } from "#shared/audio/wav";
import { clipFile, sound, wavFile } from "./support/audio.js";
import { earshot, folderWith, until } from "./support/processes.js";

const run = (args, input?, env?) => earshot(args, env).finish(input);

test("the demo prints its three commands and rejects the chatter", async () => {
  const { code, lines, stderr } = await run(["demo"]);
  expect([code, lines.map(({ intent }) => intent.name)]).toEqual([
    0,
    ["ChangeLightState", "SetTimer", "ChangeLightState"],
  ]);
  expect(stderr).toContain("Not acted on (no-match)");
});

test("every command has help", async () => {
  const names = [...(await run(["--help"])).stdout.matchAll(/^ {2}([a-z][a-z-]+) /gm)]
    .map(([, name]) => name)
    .filter((name) => name !== "help");
  expect(names).toEqual(
    expect.arrayContaining([
      "start",
      "demo",
      "hub",
      "satellite",
      "train-profile",
      "transcribe-wav",
      "recognize-intent",
      "wait-wake",
    ]),
  );
  for (const name of names)
    expect(await run([name, "--help"])).toMatchObject({ code: 0, stdout: expect.stringContaining(`earshot ${name}`) });
});

test.each([[["hubb"]], [["hub", "--nonsense"]], [["hub", "--mqtt-port", "many"]], [["--setting", "x"]]])(
  "%j is wrong usage",
  async (args) => {
    expect(await run(args)).toMatchObject({ code: 2, stdout: "", stderr: expect.not.stringContaining("    at ") });
  },
);

describe("train-profile", () => {
  test("names the file, line, cause and fix, without a stack trace", async () => {
    const profile = folderWith({ "sentences.ini": "[Lamp]\nturn (on" });
    const { code, stderr } = await run(["-p", profile, "train-profile"]);
    expect([code, stderr]).toEqual([1, `${profile}/sentences.ini:2:6: "(" is never closed. Add ")".\n`]);
  });

  test("leaves a cache that neither an edit nor damage can make wrong", async () => {
    const [profile, cache] = [folderWith({ "sentences.ini": "[A]\nbanana" }), folderWith()];
    const hear = async (clip) =>
      (await run(["-p", profile, "transcribe-wav", clipFile(clip)], "", { XDG_CACHE_HOME: cache })).lines[0].text;
    expect(await hear("banana")).toBe("banana");
    writeFileSync(join(profile, "sentences.ini"), "[A]\nwhat time is it");
    expect(await hear("time")).toBe("what time is it");
    const file = join(cache, "earshot", readdirSync(join(cache, "earshot"))[0]);
    writeFileSync(file, readFileSync(file, "utf8").replace('"time"', '"what"'));
    expect(await hear("time")).toBe("what time is it");
  });
});

describe("transcribe-wav", () => {
  test("pipes into recognize-intent, where talk gives no intent", async () => {
    const { stdout } = await run(["transcribe-wav", clipFile("lamp"), clipFile("talk")]);
    expect((await run(["recognize-intent"], stdout)).lines).toMatchObject([
      { wav_name: "lamp.wav", intent: { name: "ChangeLightState" }, slots: { state: "on", name: "living room lamp" } },
      { wav_name: "talk.wav", text: "", intent: { name: "", confidence: 0 }, rejected: { reason: "low-confidence" } },
    ]);
  });

  test("reads a WAV from stdin", async () => {
    const [line] = (await run(["transcribe-wav"], encodeWav(sound("time")))).lines;
    expect([line.text, "wav_name" in line]).toEqual(["what time is it", false]);
  });

  test("goes on after bad files, and names each fault", async () => {
    const folder = folderWith({ "song.wav": "ID3\x04 and so on, for a while", "empty.wav": encodeWav(sound()) });
    const bad = ["song.wav", "empty.wav", "missing.wav"].map((name) => join(folder, name));
    const { code, lines, stderr } = await run(["transcribe-wav", ...bad, clipFile("time")]);
    expect([code, lines.map(({ text }) => text)]).toEqual([1, ["what time is it"]]);
    expect(stderr).toMatch(/^.*song\.wav: this is MP3.*\n.*empty\.wav: no audio.*\n.*missing\.wav: no such file\n$/);
  });

  test("answers each path on stdin before the next comes", async () => {
    const program = earshot(["transcribe-wav", "--stdin-files"]);
    for (const [index, clip] of ["time", "lamp"].entries()) {
      program.child.stdin.write(`${clipFile(clip)}\r\n`);
      await until(
        () => program.lines.length > index,
        () => `the answer to ${clip}`,
      );
    }
    expect((await program.finish()).code).toBe(0);
  });
});

describe("recognize-intent", () => {
  test("answers the lines after a bad one", async () => {
    const { code, lines, stderr } = await run(
      ["recognize-intent"],
      '{"text": "lamp on", "mine": 1}\n\n{oops\n{"text": "lamp off"}\n',
    );
    expect([code, stderr]).toEqual([1, expect.stringMatching(/^line 3: this is not JSON/)]);
    expect(lines).toMatchObject([{ mine: 1, slots: { state: "on" } }, { slots: { state: "off" } }]);
  });

  test("ends quietly when its reader has left", async () => {
    const program = earshot(["recognize-intent", "-t"]);
    program.child.stdout.destroy();
    expect(await program.finish("lamp on\n".repeat(1000))).toMatchObject({ code: 0, stderr: "" });
  });
});

test("wait-wake counts audio time, and stops at its count", async () => {
  const { code, lines } = await run(["wait-wake", "-c", "2", "-a", wavFile(sound(10, "wake", 10, "wake", 1, "wake"))]);
  expect([code, lines.map(({ keyword, detect_seconds }) => [keyword, Math.floor(detect_seconds)])]).toEqual([
    0,
    [
      ["computer", 11],
      ["computer", 22],
    ],
  ]);
});
