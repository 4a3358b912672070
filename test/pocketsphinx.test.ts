import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { toRawBytes } from "#shared/audio/wav";
import { findProgram } from "#shared/base/program";
import { clipFile, sound, wavFile } from "./support/audio.js";
import { earshot, folderWith } from "./support/processes.js";

const run = (args, input?) => earshot(args).finish(input);
const DEBIAN = "/usr/share/pocketsphinx/model/en-us";
const folder = folderWith({
  "home.gram":
    "#JSGF V1.0; grammar home; public <all> = what time is it | <lamp>; public <lamp> = turn (on | off) the living room lamp;",
  "time.fsg": "FSG_BEGIN\nN 3\nS 0\nF 2\nT 0 1 1 what\nT 1 1 0.3 time\nT 1 1 0.3 is\nT 1 2 0.3 it\nFSG_END",
  phrases: "living room /1e-20/\nsmart mirror\n",
});
const [jsgf, fsg, kws] = ["home.gram", "time.fsg", "phrases"].map((name) => join(folder, name));
const texts = ({ lines }) => lines.map(({ t }) => t);

test("live is the default, and times each utterance within the stream", async () => {
  const { lines } = await run(["-jsgf", jsgf, "-"], toRawBytes(sound(3, "time", 3, "lamp")));
  expect(lines).toMatchObject([
    { t: "what time is it", p: expect.closeTo(1, 0), w: [{ t: "what", b: expect.closeTo(3.4, 0) }, {}, {}, {}] },
    { t: "turn on the living room lamp", b: expect.closeTo(7.7, 0) },
  ]);
});

test("single takes -toprule and -fsg, and goes on after a bad input", async () => {
  const result = await run([
    "single",
    "-jsgf",
    jsgf,
    "-toprule",
    "home.lamp",
    "missing.wav",
    clipFile("lamp"),
    clipFile("time"),
  ]);
  expect([result.code, texts(result), result.stderr]).toEqual([
    1,
    ["turn on the living room lamp", ""],
    "missing.wav: no such file\n",
  ]);
  expect(texts(await run(["-fsg", fsg, "single", clipFile("time")]))).toEqual(["what time is it"]);
});

test.skipIf(!findProgram("sox"))("it reads NIST Sphere, and the raw audio that soxflags asks for", async () => {
  const options = ["-samprate", "44100", "-input_endian", "big"];
  const raw = execFileSync("sox", [
    clipFile("time"),
    ...(await run([...options, "soxflags"])).stdout.trim().split(" "),
  ]);
  const sphere = join(folder, "time.sph");
  execFileSync("sox", [clipFile("time"), "-r", "22050", "-B", sphere]);
  expect(texts(await run([...options, "-jsgf", jsgf, "single", "-", sphere], raw))).toEqual([
    "what time is it",
    "what time is it",
  ]);
});

test("a grammar imports rules from beside it and from JSGF_PATH", async () => {
  const shared = folderWith({
    "home/rooms.gram": "#JSGF V1.0; grammar home.rooms; public <room> = living room | hall;",
  });
  const own = folderWith({
    "main.gram":
      "#JSGF V1.0; grammar main; import <verbs.*>; import <home.rooms.room>; public <all> = <switch> the <room> lamp;",
    "verbs.gram": "#JSGF V1.0; grammar verbs; public <switch> = turn (on | off);",
  });
  const args = ["-jsgf", join(own, "main.gram"), "single", clipFile("lamp")];
  expect(texts(await earshot(args, { JSGF_PATH: shared }).finish())).toEqual(["turn on the living room lamp"]);
  expect((await run(args)).stderr).toContain("main.gram:1: there is no file for the grammar home.rooms");
});

test("align gives words, phones and states that fill each other", async () => {
  const [{ t, w }] = (await run(["-state_align", "yes", "align", clipFile("time"), "What time", "is", "it?"])).lines;
  expect([t, w[1].w.map((phone) => phone.t)]).toEqual(["what time is it", ["T", "AY", "M"]]);
  for (const part of [w[1], w[1].w[1]]) expect(part.w.reduce((sum, { d }) => sum + d, 0)).toBeCloseTo(part.d);
});

test("key phrases are spotted within a sentence", async () => {
  const audio = wavFile(sound("lamp", "talk", "other-wake"));
  expect(texts(await run(["-kws", kws, audio]))).toEqual(["living room", "smart mirror"]);
  expect(texts(await run(["-keyphrase", "smart mirror", "single", audio]))).toEqual(["smart mirror"]);
});

test("config prints what -config reads, and a tuning option has its effect", async () => {
  const file = join(folder, "config.json");
  writeFileSync(file, (await run(["-jsgf", jsgf, "-lw", "5", "config"])).stdout);
  expect(JSON.parse(readFileSync(file, "utf8"))).toMatchObject({ jsgf, lw: 5, samprate: 16000 });
  expect(texts(await run(["-config", file, "single", clipFile("time")]))).toEqual(["what time is it"]);
  expect(texts(await run(["-config", file, "-wbeam", "1", "-beam", "1", "single", clipFile("time")]))).toEqual([""]);
});

test.each([
  [["-jsgf", jsgf, "-fwdflat", "no"], "-fwdflat: the grammar decoder has no such option"],
  [["-keyphrase", "hello", "-kws_plp", "0.1"], "-kws_plp: the key phrase spotter has no such option"],
  [["-jsgf", jsgf, "-lm", "x"], "-lm cannot be used with -jsgf"],
  [["-jsfg", jsgf], "There is no option -jsfg"],
])("%j is refused by name", async (options, message) => {
  expect(await run([...options, "single", clipFile("time")])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
});

test.skipIf(!existsSync(DEBIAN) || !findProgram("pocketsphinx_mdef_convert"))(
  "other Sphinx models work: Debian's as it is, and one with a text mdef",
  async () => {
    const copy = folderWith();
    cpSync(`${DEBIAN}/en-us`, copy, { recursive: true });
    execFileSync("pocketsphinx_mdef_convert", ["-text", `${DEBIAN}/en-us/mdef`, join(copy, "mdef")], {
      stdio: "ignore",
    });
    // The same streams, spelt so that the model is not taken for the usual kind and goes to the general scorer.
    writeFileSync(
      join(copy, "feat.params"),
      readFileSync(join(copy, "feat.params"), "utf8").replace("26-38", "26-37,38"),
    );
    for (const model of [DEBIAN, copy]) {
      expect(texts(await run(["-hmm", model, "-jsgf", jsgf, "single", clipFile("lamp"), clipFile("talk")]))).toEqual([
        "turn on the living room lamp",
        "",
      ]);
    }
  },
);
