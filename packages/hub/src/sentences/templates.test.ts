import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ProfileError } from "#shared/base/errors";
import { languageFor } from "#shared/language/language";
import { BUILT_IN_PROFILE, readProfile } from "#shared/settings/profile";
import { folderWith } from "../../../../test/support/processes.js";
import { trainProfile, trainSentences } from "../profile/training.js";
import { recognizeText } from "./recognize.js";
import { stateAfter } from "./word-automaton.js";

const profileOf = (files, faults = []) =>
  readProfile(folderWith(files), [], { EARSHOT_INTENT_RECOGNITION_FUZZY: "false" }, faults);
const train = (templates, files = {}) =>
  trainSentences(profileOf({ "sentences.ini": `[Test]\n${templates}\n`, ...files }));
const hear = async (templates, text, files = {}) => recognizeText(await train(templates, files), text);

async function faultsOf(files) {
  const faults = [];
  const profile = profileOf(files, faults);
  const error = await trainProfile(profile, { faults }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ProfileError);
  return error.message.replaceAll(`${profile.directory}/`, "");
}

describe("templates", () => {
  test.each([
    ["[please] open the gate [now]", "please open the gate", "please open the gate", {}],
    ["\\[please] open the gate", "open the gate now", undefined, {}],
    ["fan (on | (very | quite) fast){mode}", "Fan, quite FAST!", "fan quite fast", { mode: "quite fast" }],
    ["blind to (0..100){pos}", "blind to zero", "blind to 0", { pos: 0 }],
    ["blind to (0..100,5){pos}", "blind to seven", undefined, {}],
    ["heat to (-20..5){c}", "heat to minus twelve", "heat to -12", { c: -12 }],
    ["heat to (-20..5){c}", "heat to -12", "heat to -12", { c: -12 }],
    ["channel 75", "channel seventy five", "channel 75", {}],
    ["stop [now | please]:", "stop please", "stop", {}],
    ["(sitting room):lounge :light on", "sitting room on", "lounge light on", {}],
    ["lamp (dim){level:30!int}", "lamp dim", "lamp 30", { level: 30 }],
    ["lamp (on:true | off:false){on!bool}", "lamp off", "lamp false", { on: false }],
    ["call (Anna){name!upper}", "call anna", "call ANNA", { name: "ANNA" }],
    ["d = (0..9)\n<d> point <d>", "three point one", "3 point 1", {}],
    [
      "turn on <SetColor.lamp>\n[SetColor]\nlamp = (desk lamp){name}\npaint <lamp>",
      "turn on desk lamp",
      "turn on desk lamp",
      { name: "desk lamp" },
    ],
    ["add (0..99999999){n}", "add twelve million and five", "add 12000005", { n: 12000005 }],
    ["set $rhasspy/number,0,100{n}", "set a hundred", "set 100", { n: 100 }],
  ])("%s hears %j", async (template, said, text, slots) => {
    const intent = await hear(template, said);
    expect(intent.intent).toEqual(text ? { name: "Test", confidence: 1 } : { name: "", confidence: 0 });
    expect([intent.text, intent.slots]).toEqual([text ?? said, slots]);
  });

  test("a slot inside an optional keeps its tag, its case and its offsets", async () => {
    const intent = await hear("play jazz [in ($places/room){room}]", "play jazz in sitting room", {
      "slots/places/room": "(sitting room):Lounge\nhall",
    });
    expect(intent.entities).toEqual([
      {
        entity: "room",
        value: "Lounge",
        raw_value: "sitting room",
        source: "places/room",
        start: 13,
        end: 19,
        raw_start: 13,
        raw_end: 25,
      },
    ]);
  });

  test("every entity is kept, in order", async () => {
    const intent = await hear("add (1..9){n} figs and (1..9){n} limes", "add two figs and six limes");
    expect([intent.entities.map(({ value }) => value), intent.slots]).toEqual([[2, 6], { n: 6 }]);
  });

  test("a synonym of several words replaces the last one, with a notice", async () => {
    const trained = await train("go to ($room){room}", { "slots/room": "sitting room:lounge" });
    expect((await recognizeText(trained, "go to sitting room")).slots).toEqual({ room: "sitting lounge" });
    expect(trained.notices).toMatchObject([{ line: 1, fix: "Write (sitting room):lounge to replace all of it" }]);
  });

  test.each([
    ["PM2.5 sensor", "pm2.5 sensor"],
    ["PM2.5 sensor", "pm two point five sensor"],
    ["lamp - left", "lamp left"],
    ["Zoë's room", "zoë's room"],
    ["R&B", "r and b"],
  ])("the name %s is heard as %j", async (name, said) => {
    const trained = await trainProfile(
      profileOf({ "sentences.ini": "[Test]\nread ($name){name}", "slots/name": name }),
    );
    expect((await recognizeText(trained, `read ${said}`)).slots).toEqual({ name });
    expect(trained.grammar.pronunciations.filter(([, phones]) => phones.length === 0)).toEqual([]);
  });

  test("a value that cannot be said is reported, and the others stay", async () => {
    const trained = await trainProfile(
      profileOf({ "sentences.ini": "[Test]\nread $name", "slots/name": "lamp\n東京" }),
    );
    expect(trained.notices).toMatchObject([{ line: 2, cause: expect.stringContaining("cannot be said") }]);
    expect(new Map(trained.grammar.pronunciations).get("lamp")).toEqual(["L AE M P"]);
  });

  test("Rhasspy's days and months are built in", async () => {
    expect((await hear("($rhasspy/days){day} in ($rhasspy/months){month}", "friday in may")).slots).toEqual({
      day: "Friday",
      month: "May",
    });
  });

  test.each([
    ["ferme l'auvent à (0..100){n}", "ferme l’auvent à quatre-vingts", { n: 80 }],
    ["ferme (le | l') (auvent | store){x}", "Ferme l'auvent !", { x: "auvent" }],
    ["ferme l'($x){x} (1..30){n} minutes", "ferme l'entrée vingt et une minutes", { x: "Entrée", n: 21 }],
  ])("in French, %s hears %j", async (template, said, slots) => {
    const intent = await hear(template, said, { "profile.yml": "language:\n  code: fr", "slots/x": "Entrée" });
    expect(intent.slots).toEqual(slots);
    for (const { value, start, end } of intent.entities) expect(intent.text.slice(start, end)).toBe(String(value));
  });

  test("a range holds the numbers within it and no others", async () => {
    const number = fc.integer({ min: 0, max: 2_000_000 });
    await fc.assert(
      fc.asyncProperty(number, number, number, async (a, b, other) => {
        const [least, most] = [Math.min(a, b), Math.max(a, b)];
        const trained = await train(`(${least}..${most}){n}`);
        for (const value of [other, least, most, most + 1, Math.max(0, least - 1)]) {
          const { slots } = await recognizeText(trained, languageFor("en").numberReadings(value)[0].join(" "));
          expect(slots.n).toBe(value >= least && value <= most ? value : undefined);
        }
      }),
      { numRuns: 10 },
    );
  });

  test("the matcher and the decoder's grammar agree", async () => {
    const word = fc.constantFrom("red", "green", "blue");
    const { template } = fc.letrec((tie) => ({
      template: fc.oneof(
        { maxDepth: 4 },
        word,
        fc.tuple(tie("template"), tie("template")).map(([a, b]) => `${a} ${b}`),
        fc.tuple(tie("template"), tie("template")).map(([a, b]) => `(${a} | ${b}){tag}`),
        tie("template").map((inner) => `\\[${inner}]`),
      ),
    }));
    await fc.assert(
      fc.asyncProperty(
        template,
        fc.array(fc.array(word, { maxLength: 3 }), { minLength: 30, maxLength: 30 }),
        async (line, sentences) => {
          const trained = await trainProfile(profileOf({ "sentences.ini": `[Test]\n${line}` }));
          for (const words of sentences) {
            const isMatched = (await recognizeText(trained, words.join(" "))).intent.name !== "";
            expect(stateAfter(trained.grammar.intents[0][1], words)?.isFinal ?? false).toBe(isMatched);
          }
        },
      ),
      { numRuns: 20 },
    );
  });
});

describe("faults", () => {
  test.each([
    ["turn (on | off", /:2:6: "\(" is never closed\. Add "\)"/],
    ["dim to (1..){n}", /:2:9: "1\.\." is not a range/],
    ["noon:(12{hour} pm)", /:2:6: a replacement can hold only plain words/],
    ["a = <a> x\n<a>", /:2:5: <Test\.a> contains itself/],
    ["lamp = lamp\nthe <lanp>", /:3:5: there is no rule <lanp>\. Did you mean "lamp"/],
    ["go to $../secret", /:2:7: "\$\.\.\/secret" is not a slot name/],
    ["lamp (on){state!nit}", /there is no converter "nit"/],
    [`${"(".repeat(101)}x${")".repeat(101)}`, /nested more than 100 deep/],
    [
      `r0 = a a\n${Array.from({ length: 30 }, (_, n) => `r${n + 1} = <r${n}> <r${n}>`).join("\n")}\n<r30>`,
      /more than 2000000 states/,
    ],
    [
      `${"[up|down] ".repeat(24)}up ${"(up|down) ".repeat(22)}`,
      /:1: the sentences of \[Test\] overlap in too many ways/,
    ],
  ])("%s", async (template, message) => {
    expect(await faultsOf({ "sentences.ini": `[Test]\n${template}` })).toMatch(message);
  });

  test("all faults of all files are listed at once", async () => {
    const message = await faultsOf({
      "sentences.ini": "[Lamp]\nturn (on\nlamp in $rooom\nlamp",
      "slots/room": "hall",
      "intents/fan.ini": "fan on",
      "profile.yml": "wake-word:\n  sensitivity: 7\nspeech-to-text:\n  intent-thresholds:\n    Lanp: 0.9",
    });
    expect(message.split("\n").map((line) => line.split(": ")[0])).toEqual([
      "intents/fan.ini:1",
      "profile.yml:2",
      "profile.yml:4",
      "sentences.ini:2:6",
      "sentences.ini:3:9",
      "warning",
    ]);
  });

  test("no text makes the reader crash", async () => {
    const unit = fc.constantFrom(..."()[]{}<>|:!$=.,\\ \n-19ab*#".split(""));
    await fc.assert(
      fc.asyncProperty(fc.string({ unit, maxLength: 25 }), async (text) => {
        const outcome = await train(text).catch((error) => error);
        expect(outcome instanceof ProfileError || outcome.graph.starts.size > 0).toBe(true);
      }),
      { numRuns: 300 },
    );
  });
});

describe("a file as people save it", () => {
  const clean = "[Play]\nwhat's playing in the ($room){room}\n";
  const typed = "\r\n[Play]\r\n\r\n\tWhat’s  playing\tin the ($room){room}?\r\n";
  test.each([
    ["a byte-order mark", (text) => Buffer.from(`\ufeff${text}`)],
    ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
    ["UTF-16 with the high byte first", (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
    ["one stray byte", (text) => Buffer.concat([Buffer.from(`${text}# `), Buffer.from([0xe9])])],
    ["Windows-1252", (text) => Buffer.from(text.replace("’", "\x92"), "latin1")],
  ])("with %s means the same", async (_, encode) => {
    const meaning = async (files) => {
      const { raw_text, slots, intent } = await recognizeText(
        await trainSentences(profileOf(files)),
        "what's playing in the café",
      );
      return { raw_text, slots, intent };
    };
    const expected = await meaning({ "sentences.ini": clean, "slots/room": "café" });
    expect(expected.slots).toEqual({ room: "café" });
    expect(await meaning({ "sentences.ini": encode(typed), "slots/room": encode("café.\r\n\r\n") })).toEqual(expected);
  });
});

test.each([
  ["set a timer for two hours and ten and a half minutes", "SetTimer", { hours: 2, minutes: 10, seconds: 30 }],
  ["tea, earl grey, hot", "MakeTea", { type: "earl grey", temperature: "hot" }],
  ["run web browser", "LaunchProgram", { program: "firefox" }],
  ["whats the temperature", "GetTemperature", {}],
  ["is the garage door open", "GetGarageState", {}],
  ["make the bedroom light blue", "ChangeLightColor", { name: "bedroom light", color: "blue" }],
  ["lamp on", "ChangeLightState", { name: "lamp", state: "on" }],
])("the built-in profile knows %j", async (text, name, slots) => {
  const intent = await recognizeText(await trainSentences(readProfile(BUILT_IN_PROFILE, [], {}, [])), text);
  expect([intent.intent.name, intent.slots]).toEqual([name, slots]);
});
