import { describe, expect, test } from "vitest";
import { describeFault } from "#shared/base/errors";
import { packageFile } from "#shared/base/package-file";
import { readProfile } from "#shared/settings/profile";
import { folderWith } from "../../../../../test/support/processes.js";
import { trainProfile, trainSentences } from "../../profile/training.js";
import { recognizeText } from "../recognize.js";

const profileOf = (folder) => readProfile(folder, [], { EARSHOT_INTENT_RECOGNITION_FUZZY: "false" }, []);
const HASSIL = "language: en\nintents:\n  Feed:\n    data:\n      - sentences: [feed the cat]\n";

/** Trains a profile that has a healthy intent besides these lines and files. */
async function train(lines, files = {}, trainer = trainSentences) {
  const folder = folderWith({ "sentences.ini": `[Test]\n${lines}\n[Bell]\nring the bell\n`, ...files });
  const trained = await trainer(profileOf(folder));
  const hear = async (text) => {
    const { intent, slots } = await recognizeText(trained, text);
    return intent.name ? slots : undefined;
  };
  expect(await hear("ring the bell")).toEqual({});
  return { trained, hear, notices: trained.notices.map((each) => describeFault(each).replaceAll(`${folder}/`, "")) };
}

const only = (notice) => (notice ? [expect.stringMatching(notice)] : []);

describe("a line of sentences.ini", () => {
  test.each([
    ["heat the {room} floor", "heat the floor", { room: "the" }, /^sentences.ini:2: {room} tags only "the"/],
    ["heat [the] {room}", "heat the", { room: "the" }, /tags only "\[the\]"/],
    ["heat (hall {room} | attic {room}) now {when:0}", "heat hall now", { room: "hall", when: "0" }],
    ["alarm at 6:45", "alarm at six", {}, /:2: in "6:45" only "6" is heard/],
    ["alarm at (dawn){time:6:45}", "alarm at dawn", { time: "6:45" }],
    ["fan on ; was: fan up", "fan on", {}],
    ["fan on #later (maybe", "fan on", {}],
    ["// the fan\n- fan on // at last", "fan on", {}],
    ["fan (red){color: #f00}", "fan red", { color: "#f00" }],
    ["fan on; later", "fan on later", {}, /"later" after the ";" must be said/],
    ["fan (up/down){way}", "fan up", undefined, /Write \(up \| down\)/],
    ["fan (up, down){way}", "fan up", undefined, /Write \(up \| down\)/],
    ["stop the fan[s]", "stop the fans", undefined, /Write \(fan \| fans\)/],
    ["\\[please\\] stop", "please stop", {}],
    ["fan to (5..1){n}", "fan to two", { n: 2 }],
    ["fan to (2){n!object!unit,rpm}", "fan to two", { n: { value: 2, unit: "rpm" } }],
    ["c = red\nc = red\n<c>{c}", "red", { c: "red" }],
    [
      "c = red\nc = teal\n<c>{c}",
      "teal",
      { c: "teal" },
      /^sentences.ini:2: the rule "c" is defined again in sentences.ini:3/,
    ],
    ["c = red |\n  teal\n  paint <c>{c}", "paint teal", { c: "teal" }],
    ["c = (red | teal)\n  stop\n  paint <c>{c}", "stop", {}],
    [
      "c = (dark | pale)\n  (red | teal)\npaint <c>{c}",
      "paint pale red",
      { c: "pale red" },
      /:3: this line is indented/,
    ],
    ["fan (up | down)){way}", "fan up", undefined, /:2:16: "\)" closes nothing, so the line is skipped/],
    ["fan (up){way!spin}", "fan up", undefined, /no converter "spin", so the line is skipped/],
    ["stop\n\n[GetDay] what day is it\nwhich day", "which day", {}, /:4: \[GetDay\] begins an intent/],
    ["stop\nold = $gone <lost>", "stop", {}, /:3: nothing uses the rule "old"/],
    ["stop\n[Later]", "stop", {}, /:3: \[Later\] has no sentences/],
    ["<Words.halt>\n[Words]\nhalt = stop", "stop", {}],
    [
      "(stop | halt) [it]\n[Again]\nhalt it\nhalt [now]",
      "halt now",
      {},
      /:4: \[Test\] comes first.*never gives \[Again\]\. /,
    ],
    [
      "fan (0..500){a}\n[Again]\nfan (0..500){b}\nfan (0..900){b}",
      "fan one",
      { a: 1 },
      /:4: \[Test\] comes first.*\]\. /,
    ],
  ])("%j hears %j", async (lines, said, slots, notice?) => {
    const { hear, notices } = await train(lines);
    expect([await hear(said), notices]).toEqual([slots, only(notice)]);
  });

  test("a fault in a continued rule has its own line and column", async () => {
    await expect(train("c = (red |\n\n   <tael>)\n<c>")).rejects.toThrow("sentences.ini:4:4: there is no rule <tael>");
  });
});

test.each([
  ["hall, porch, attic\nstudy", "hall", undefined, /^slots\/x:1: "hall, porch, attic" is one value/],
  ["Earth, Wind and Fire\nQueen", "earth wind and fire", "Earth, Wind and Fire"],
  ["Alien: Covenant", "alien covenant", "Covenant", /the colon drops "Alien"/],
  ["the: kettle", "the kettle", "kettle"],
  ["#2 garage\n#shed\n# barn", "two garage", "#2 garage", /:1: "#2 garage" is a value\. /],
  ["- hall\n* porch ; in front", "porch", "porch"],
  ["1. hall\n2. porch", "hall", undefined, /:1: the number 1 must be said.*likewise on line 2/],
  ["M*A*S*H", "m a s h", "M*A*S*H"],
  ["P!nk\nQueen", "queen", "Queen", /:1:2: there is no converter "nk"/],
])("the slot file %j hears %j", async (values, said, value, notice?) => {
  const { hear, notices } = await train("pick ($x){x}", { "slots/x": values });
  expect([(await hear(`pick ${said}`))?.x, notices]).toEqual([value, only(notice)]);
});

test("a slot's value can name a rule of each intent that uses it", async () => {
  const { hear, notices } = await train("c = red\npick $x{x}\n[Other]\nc = teal\ntake $x{x}", {
    "slots/x": "dark <c>",
  });
  expect([await hear("take dark teal"), await hear("take dark red"), notices]).toEqual([
    { x: "dark teal" },
    undefined,
    [],
  ]);
});

test("arguments pick the file of that name, and else get a notice", async () => {
  const { hear, notices } = await train("pick $x,a{x}\ntake $x,b{x}", { "slots/x,a": "hall", "slots/x": "porch" });
  expect([await hear("pick hall"), await hear("pick porch"), await hear("take porch")]).toEqual([
    { x: "hall" },
    undefined,
    { x: "porch" },
  ]);
  expect(notices).toEqual(only(/:3:6: "b" has no effect/));
});

test.each([
  ["intents/Fan.INI", "[Fan]\nfan on", /^intents\/Fan.INI: this file is not read.*ends in ".ini"/],
  ["intents/fan.ini.txt", "[Fan]\nfan on", /^intents\/fan.ini.txt: this file is not read/],
  ["intents/fan.ini.bak", "[Fan]\nfan on"],
  ["intents/cat.yaml", HASSIL, /Put it in custom_sentences/],
  ["cat.yaml", HASSIL, /Put it in custom_sentences/],
  ["docker-compose.yml", "services: {}"],
  ["fan.ini", "[Fan]\nfan on", /^fan.ini: .*Put it in intents/],
  ["mypy.ini", "[mypy]\nstrict = true"],
  ["custom_sentences/en/fan.ini", "[Fan]\nfan on", /Put it in intents/],
  ["custom_sentences/de/cat.yaml", HASSIL, /^custom_sentences\/de: this folder is not read/],
  ["Sentences.ini.txt", "[Fan]\nfan on", /Move what it holds into sentences.ini/],
  ["custom-words.txt", "fan F AE N", /Rename it to custom_words.txt/],
  ["Slot/room", "hall", /^Slot: this folder is not read. Rename it to slots/],
  ["slots/room", "hall", /^slots\/room: nothing uses this file/],
  ["slot_programs/room", "#!/bin/sh", /^slot_programs\/room: nothing uses/],
  ["slot_programs/rhasspy/number", "#!/bin/sh"],
  ["converters/half", "#!/bin/sh", /^converters\/half: nothing uses/],
  [
    "profile.yml",
    "dialogue:\n  replies:\n    Test: It is {stat} in {room}",
    /^profile.yml:2: .*{stat}.*Did you mean "state"/,
  ],
])("the file %s", async (name, content, notice?) => {
  expect((await train("lamp (on){state}", { [name]: content })).notices).toEqual(only(notice));
});

test.each([
  [
    "custom_words.txt",
    "lamp l '{ m p\ngate g 'eI t\nbell B IY L",
    /^custom_words.txt:1: .*not a phone.*likewise on line 2/,
  ],
  [
    "sounds_like.txt",
    "lamp /l '{ m p/\ngate qqzx\nbell /B IY L/",
    /^sounds_like.txt:1: .*not a phone.*likewise on line 2/,
  ],
])("lines of %s that cannot be used get one notice, and the others count", async (name, content, notice) => {
  const { trained, notices } = await train("lamp", { [name]: content }, trainProfile);
  const sounds = new Map(trained.grammar.pronunciations);
  expect([notices, sounds.get("lamp")]).toEqual([only(notice), ["L AE M P"]]);
  expect(sounds.get("bell")).toContain("B IY L");
});

test.each([
  [{ "sentences.ini.txt": "[Fan]\nfan on" }, /sentences.ini.txt: this file is not read/],
  [{ "sentences.ini": "[Fan]\nfan on", intent_whitelist: "Fun" }, /there is no intent "Fun"/],
  [{ "sentences.ini": "[Fan]\nfan in $room", "Slots/room": "hall" }, /warning: .*Slots: this folder is not read/],
  [{ "custom_sentences/en/a.yaml": HASSIL.replace("feed the cat", '"feed {pet}"') }, /a.yaml:5: .*{pet}/],
])("a failure shows the notices that explain it: %j", async (files, reason) => {
  await expect(trainSentences(profileOf(folderWith(files)))).rejects.toThrow(reason);
});

test.each(["profiles/en", "profiles/fr", "examples/launcher", "examples/timer", "examples/tea"])(
  "%s gives no notice",
  async (folder) => {
    expect((await trainProfile(profileOf(packageFile(folder)))).notices).toEqual([]);
  },
);
