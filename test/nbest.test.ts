import { readFileSync } from "node:fs";
import { join } from "node:path";
import { latticeToSlf, loadProfile } from "earshot";
import { describe, expect, test } from "vitest";
import { encodeWav } from "#shared/audio/wav";
import { clipFile, sound } from "./support/audio.js";
import { askPeer, hasPeers } from "./support/peers.js";
import { earshot, folderWith } from "./support/processes.js";

const model = process.env.WHISPER_TEST_MODEL;
const profile = folderWith({
  "sentences.ini": `
    [Lamp]\nturn (on | off){state} the (living room | dining room){name} lamp
    [Blinds]\n(open | close){action} the kitchen blinds
    [GetTime]\nwhat (time | day){what} is it`,
});
const LAMP = "turn on the living room lamp";
const texts = ({ alternatives }) => alternatives.map(({ text }) => text);
/** The files that the tests have made, with the list that each must agree with. */
const lattices = [];

function expectRanked({ alternatives }, text, confidence) {
  const likelihoods = alternatives.map(({ likelihood }) => likelihood);
  expect(alternatives[0]).toEqual({ text, likelihood: confidence });
  expect(likelihoods).toEqual([...new Set(likelihoods)].sort((a, b) => b - a));
  expect(new Set(texts({ alternatives })).size).toBe(alternatives.length);
}

describe.each([
  ["SoundSwallower", { "speech-to-text.engine": "sphinx" }],
  ...(model ? [["Whisper", { "speech-to-text.model": model }]] : []),
])("%s", (engine, settings) => {
  const loading = loadProfile({ profile, settings });

  test("ranks other sentences behind a result that stays the same", async () => {
    const ear = await loading;
    const before = await ear.transcribe(sound("lamp"));
    const { alternatives, lattice, ...result } = await ear.transcribe(sound("lamp"), { nbest: 10, lattice: true });
    expect([result, await ear.transcribe(sound("lamp"))]).toEqual([before, before]);
    expectRanked({ alternatives }, LAMP, before.confidence);
    expect(texts({ alternatives })).toContain("turn off the living room lamp");
    for (const { text } of alternatives) expect((await ear.recognize(text)).intent.confidence).toBe(1);
    lattices.push({ slf: latticeToSlf(lattice), alternatives, ends: before.words.map(({ end }) => end) });
  });

  test("does not put a negated command first as if it had been said", async () => {
    const result = await (await loading).transcribe(sound("negated"), { nbest: 1 });
    expect([result.rejection, texts(result)]).toEqual(["negated", ["don't open the kitchen blinds"]]);
  });

  if (engine !== "Whisper") return;
  test("ranks the readings of open speech", async () => {
    const result = await (await loading).transcribe(sound("time"), { open: true, nbest: 10, lattice: true });
    expectRanked(result, "what time is it", result.confidence);
    expect(result.alternatives.length).toBeGreaterThan(2);
    lattices.push({
      slf: latticeToSlf(result.lattice),
      alternatives: result.alternatives,
      ends: result.words.map(({ end }) => end),
    });
  });
});

test("transcribe-wav lists alternatives, and gives each input a lattice file of its own", async () => {
  const wav = readFileSync(clipFile("time"));
  const from = folderWith({ "a/-my clip.wav": wav, "b/-My clip.wav": wav, "quiet.wav": encodeWav(sound(1)) });
  const [folder, files] = [
    join(from, "new/folder"),
    ["a/-my clip.wav", "b/-My clip.wav", "quiet.wav"].map((name) => join(from, name)),
  ];
  const { lines } = await earshot([
    "-p",
    profile,
    "transcribe-wav",
    "--nbest",
    "2",
    "--lattice",
    folder,
    ...files,
    "-",
  ]).finish(wav);
  expect(lines.map(({ lattice_file }) => lattice_file)).toEqual(
    ["_my_clip", "_My_clip-2", "quiet", "stdin"].map((name) => join(folder, `${name}.slf`)),
  );
  expectRanked(lines[0], "what time is it", lines[0].likelihood);
  expect([texts(lines[0]), texts(lines[2])]).toEqual([["what time is it", "what day is it"], []]);
  expect(readFileSync(lines[0].lattice_file, "utf8")).toMatch(/ W=time a=-\S+ l=-\S+ p=(1|0\.9\d+)\n/);
  lattices.push({ slf: readFileSync(lines[2].lattice_file, "utf8"), alternatives: [{ text: "" }], ends: [] });
});

test("a bad length or folder is refused", async () => {
  const run = (...flags) => earshot(["-p", profile, "transcribe-wav", ...flags, clipFile("time")]).finish();
  expect(await run("--nbest", "0")).toMatchObject({ code: 2, stderr: expect.stringContaining("from 1 to 100") });
  expect(await run("--lattice", join(profile, "sentences.ini/x"))).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("Lattices cannot be written to"),
  });
  await expect((await loadProfile({ profile })).transcribe(sound("time"), { nbest: 1.5 })).rejects.toMatchObject({
    code: "bad-input",
  });
});

test.skipIf(!hasPeers)("TheanoLM's reader finds the same sentences, order and times in the lattices", async () => {
  const odd = ["it's", "'tis", 'say "hi"', "c#", "a\\b", "x=y", "été"];
  const links = odd.map((word, from) => ({ from, to: from + 1, word, acoustic: -1, language: 0, posterior: 1 }));
  const slf = latticeToSlf({ nodes: [0, ...odd].map((_, time) => ({ time })), links }, "two\nlines");
  const [[ofOdd], ...read] = await askPeer("slf_paths.py", [slf, ...lattices.map(({ slf }) => slf)]);
  expect(ofOdd).toMatchObject({ words: odd, score: -7 });
  for (const [index, paths] of read.entries()) {
    const { alternatives, ends } = lattices[index];
    expect(paths.map(({ words }) => words.join(" "))).toEqual(texts({ alternatives }));
    expect(paths[0].ends).toEqual(ends.map((end) => expect.closeTo(end, 0.7)));
    if (paths.length > 2)
      expect(paths[1].score - paths[2].score).toBeCloseTo(
        Math.log(alternatives[1].likelihood / alternatives[2].likelihood),
        1,
      );
  }
});
