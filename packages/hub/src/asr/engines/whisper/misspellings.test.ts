import { expect, test } from "vitest";
import { languageFor } from "#shared/language/language";
import { heardLetterwise, joinWords } from "#shared/language/words";
import { readProfile } from "#shared/settings/profile";
import { folderWith } from "../../../../../../test/support/processes.js";
import { trainProfile } from "../../../profile/training.js";
import { GrammarCursor } from "./grammar-cursor.js";
import { Misspellings } from "./misspellings.js";
import { spelledGraph } from "./spelled-graph.js";

async function grammarOf(code, sentences) {
  const files = { "sentences.ini": `[Any]\n${sentences.join("\n")}`, "profile.yml": `language.code: ${code}` };
  return (await trainProfile(readProfile(folderWith(files), [], {}, []))).grammar;
}

/** Whisper was sure of each word but those that end in "?". */
const written = (text) => ({
  freeText: heardLetterwise(text),
  clearWords: heardLetterwise(text.replace(/\S+\?/g, "")),
});
const HEATING = "stell die heizung im wintergarten auf sechzehn grad";
const PUMP = "die umwälzpumpe im keller einschalten";
const german = new Misspellings(
  await grammarOf("de", ["stell die heizung im (wintergarten | flur){room} auf (10..30){n} grad", PUMP]),
  languageFor("de"),
  [],
);

test.each([
  ["stell die heitzung im winter garden auf 16 grad", HEATING],
  ["bitte die um welt? pompe? im keller einschalten", PUMP],
  ["stell die heizung im wintergarten nicht? auf 16 grad", undefined],
  ["stell die heizung im wintergarten auf 60? grad", undefined],
  ["stell die heizung im wohnzimmer? auf 16 grad", undefined],
  ["stell morgen? die heizung im wintergarten auf 16 grad", undefined],
  ["die umwälzpumpe im keller ausschalten", undefined],
  ["die umwälzpumpe im keller", undefined],
])("%j is taken to mean %j", (text, meant) => {
  expect(german.meantBy(written(text))?.join(" ")).toBe(meant);
});

test.each([
  ["die umweltpumpe? im keller einschaltn?", false],
  ["die umwälzpumpe im keller nicht einschalten", true],
  ["die umwälzpumpe im keller ausschalten", true],
])("whether %j, heard without a prompt, speaks against a doubtful word: %s", (text, expected) => {
  expect(german.contradicts(written(text), { sentence: PUMP.split(" "), doubtfulWords: ["einschalten"] })).toBe(
    expected,
  );
});

test("a Chinese character may be written for another of the same syllable", async () => {
  const chinese = new Misspellings(await grammarOf("zh", ["打开书房的台灯"]), languageFor("zh"), []);
  const meant = ["打開书房的抬灯", "打开书房的风灯"].map((text) => chinese.meantBy(written(text))?.join(""));
  expect(meant).toEqual(["打开书房的台灯", undefined]);
});

test.each([
  ["zh", "把(*){item}加到清单", ["把牛", "奶加", "到", "清单", "。"], "把牛奶加到清单", ["牛奶"]],
  ["zh", "定时(1..60){n}分钟", ["定时", "25", "分", "钟", "。"], "定时二十五分钟", []],
  ["th", "เล่นเพลง(*){song}", [" เล", "่น", "เพลง", "ร", "ัก"], "เล่นเพลงรัก", ["รัก"]],
  ["tr", "ışığı indir", [" Iş", "ığı", " İ", "ndir"], "ışığı indir", []],
  ["de", "schließe", [" Schl", "iesse", "."], "schließe", []],
  ["hi", "बत्ती जलाओ", [" बत", "्", "ती", " जलाओ", "।"], "बत्ती जलाओ", []],
  ["pl", "jasność (1..60){n} procent", [" jasność", " 5", "%"], "jasność pięć procent", []],
])("in %s, the search follows %s through the tokens %j", async (code, sentence, tokens, text, free) => {
  const [language, { intents }] = [languageFor(code), await grammarOf(code, [sentence])];
  const start = GrammarCursor.from(
    spelledGraph([intents[0][1]], () => [], language.courtesy),
    language,
  );
  const words = tokens.reduce((cursor, token, index) => cursor.after(token, index), start).sentence(tokens.length);
  const textsOf = (some) => some.map(({ word }) => word);
  expect([joinWords(textsOf(words)), textsOf(words.filter(({ isFree }) => isFree))]).toEqual([text, free]);
});
