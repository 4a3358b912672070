import { cpSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { chooseEngine } from "#hub/asr/engines/choice";
import { collectBackup } from "#hub/backup/collect";
import { trainProfile, trainSentences } from "#hub/profile/training";
import { examplesOf } from "#hub/sentences/examples";
import { recognizeText } from "#hub/sentences/recognize";
import { packageFile } from "#shared/base/package-file";
import { completeLanguages } from "#shared/language/language-files";
import { BUILT_IN_PROFILE, findProfileDirectory, readProfile } from "#shared/settings/profile";
import { earshot, folderWith, Program } from "./support/processes.js";

const profileOf = (code, sentences = "a", files = {}) =>
  readProfile(
    folderWith({ "profile.yml": `language.code: "${code}"`, "sentences.ini": `[Do]\n${sentences}`, ...files }),
    [],
    {},
    [],
  );
const samplesOf = (name) => readProfile(findProfileDirectory(name, {}), [], {}, []);
const slotsOf = async (trained, text) => {
  const { intent, slots } = await recognizeText(trained, text);
  return intent.name === "" ? undefined : slots;
};
const causesOf = ({ notices }) => notices.map(({ cause }) => cause);

describe("a language's code", () => {
  test.each([
    ["de-DE", "einundzwanzig", 21],
    ["pt_BR", "dezesseis", 16],
    ["zh-CN", "十五", 15],
    ["zh-HK", "兩", 2],
    ["yue", "二十一", 21],
    ["no", "seksten", 16],
    ["nb", "seksten", 16],
    ["tl", "dalawa", 2],
    ["fil", "dalawa", 2],
    ["iw", "שלוש", 3],
    ["uk", "дві", 2],
    ["sr-Latn", "dva", 2],
    ["hi", "१६", 16],
  ])("%s has %s for %i", async (code, text, n) => {
    const trained = await trainProfile(profileOf(code, "(1..30){n}"));
    expect([await slotsOf(trained, text), trained.notices]).toEqual([{ n }, []]);
  });

  test.each(["jv", "jw"])("%s has numbers in digits, and a notice at the first", async (code) => {
    const trained = await trainProfile(profileOf(code, "lampu\nlampu (1..2000 | lima:5!int){n}"));
    expect(trained.notices).toMatchObject([{ line: 3, cause: expect.stringContaining("no words for numbers") }]);
    expect([await slotsOf(trained, "lampu 1005"), await slotsOf(trained, "lampu lima")]).toEqual([
      { n: 1005 },
      { n: 5 },
    ]);
  });

  test("that no model knows stops speech, but not text", async () => {
    await expect(trainProfile(profileOf("xx"))).rejects.toThrow(/profile.yml:1.*"xx" is not the code of a language/);
    await expect(trainProfile(profileOf("Deutsch"))).rejects.toThrow("Write its code: de");
    expect(causesOf(await trainSentences(profileOf("xx")))).toEqual([expect.stringContaining('"xx"')]);
  });

  test("comes from any Rhasspy profile, but not from a folder's chance name", () => {
    const folder = folderWith({
      "a/profile.json": '{"language": "sv"}',
      "ru/profile.json": "{}",
      "ha/profile.json": "{}",
    });
    const codes = ["a", "ru", "ha"].map(
      (name) => readProfile(join(folder, name), [], {}, []).settings["language.code"],
    );
    expect(codes).toEqual(["sv", "ru", "en-us"]);
  });
});

test.each([
  ["zh", "一千零五", 1005],
  ["zh", "20500", 20500],
  ["ko", "천오", 1005],
  ["de", "zweitausenddreihundert", 2300],
  ["de", "2.300", 2300],
  ["it", "duemilatrecento", 2300],
  ["es", "21000", 21000],
])("in a wide range in %s, %s is %i", async (code, text, n) => {
  expect(
    await slotsOf(await trainSentences(profileOf(code, "(1000..1010 | 2200..2400 | 20000..22000){n}")), text),
  ).toEqual({ n });
});

test.each([
  ["zh", "打开$room{room}的灯", ["打开客厅的灯。", "打开 客厅 的 灯", "打 开客 厅的灯！"], { room: "客厅" }],
  ["zh", "定时 (1..60){n} 分钟", ["定时25分钟", "定时二十五分钟", "定时２５分钟？"], { n: 25 }],
  ["zh", "把(*){item}加到清单", ["把7号电池加到清单", "把 7 号 电池 加到 清单"], { item: "7号电池" }],
  ["ja", "(*){song}を再生して", ["イエスタデイを再生して。", "イエスタデイ を、再生して"], { song: "イエスタデイ" }],
  ["th", "เปิด(ไฟ | พัดลม){thing}", ["เปิดพัดลม", "เปิด พัด ลม"], { thing: "พัดลม" }],
  ["ar", "أطفئ (الضوء){thing}", ["أَطْفِئ الضوء؟", "اطفئ،الضوء"], { thing: "الضوء" }],
  ["hi", "(बत्ती){thing} जलाओ", ["बत्ती जलाओ।"], { thing: "बत्ती" }],
  ["tr", "(ışığı){thing} indir", ["IŞIĞI İNDİR", "Işığı indir", "isigi indir"], { thing: "ışığı" }],
  ["de", "schließe die (tür){thing}", ["schliesse die Tuer", "SCHLIESSE DIE TÜR"], { thing: "tür" }],
  ["de", "oeffne (fuenf){n}", ["öffne fünf", "oeffne fuenf"], { n: "fuenf" }],
])("in %s, %s matches however it is typed", async (code, sentence, texts, slots) => {
  const trained = await trainSentences(profileOf(code, sentence, { "slots/room": "客厅" }));
  for (const text of texts) expect(await slotsOf(trained, text), text).toEqual(slots);
});

test("a mark that makes another letter is not an accent", async () => {
  expect(await slotsOf(await trainSentences(profileOf("hi", "दिन")), "दान")).toBeUndefined();
});

test("an entity's place counts no spaces where a script has none", async () => {
  const { text, entities } = await recognizeText(
    await trainSentences(profileOf("zh", "打开(客厅){room}的灯")),
    "打开客厅的灯",
  );
  expect([text, entities]).toMatchObject(["打开客厅的灯", [{ start: 2, end: 4, raw_start: 2, raw_end: 4 }]]);
});

describe("without a Sphinx model", () => {
  const kaldi = () =>
    profileOf("de", "licht an", {
      "profile.yml":
        "language: { name: german, code: de }\ntraining: { acoustic-model-type: kaldi, acoustic-model: acoustic_model }",
      "acoustic_model/model/final.mdl": "",
      "custom_words.txt": "licht l 'I C t",
    });

  test("a Kaldi profile trains, and is told that its pronunciations have no effect", async () => {
    expect((await trainProfile(kaldi())).notices).toContainEqual(
      expect.objectContaining({
        file: expect.stringMatching(/custom_words.txt$/),
        cause: expect.stringContaining("no effect"),
      }),
    );
  });

  test("speech needs the download, and pronounce-word says that it is of no use", async () => {
    const profile = kaldi();
    expect(() => chooseEngine(profile)).toThrow("download-profile");
    const { code, stderr } = await earshot(["-p", profile.directory, "pronounce-word", "licht"]).finish();
    expect([code, stderr]).toEqual([1, expect.stringContaining("Pronunciations have no effect")]);
  });
});

describe("the sample profiles", () => {
  const tagsOf = (code) =>
    new Set(readFileSync(packageFile(`profiles/${code}/sentences.ini`), "utf8").match(/^\[\w+\]$|\{\w+/gm));

  test.each([
    [
      "de",
      "mach bitte das Licht in der Kueche aus",
      ["mach das licht nicht aus", "mach spaeter das licht aus"],
      "küche",
    ],
    ["es", "apaga la luz de la cocina, por favor", ["no apagues la luz", "apaga todas las luces"], "cocina"],
    ["it", "spegni la luce in cucina per favore", ["non spegnere la luce", "spegni la luce domani"], "cucina"],
    ["nl", "doe het licht in de keuken even uit", ["doe het licht niet uit", "doe straks het licht uit"], "keuken"],
  ])(
    "in %s have the intents and slots of English, and understand their own examples",
    async (code, text, refused, room) => {
      const trained = await trainProfile(samplesOf(code));
      expect([tagsOf(code), trained.notices]).toEqual([tagsOf("en"), []]);
      expect(await slotsOf(trained, text)).toEqual({ room, state: "off" });
      for (const other of refused) expect(await slotsOf(trained, other), other).toBeUndefined();
      let seed = 1;
      const random = () => {
        seed = (seed * 16807) % 2147483647;
        return seed / 2147483647;
      };
      const examples = examplesOf(trained, random, [...trained.graph.starts.keys()]);
      for (let count = 0; count < 50; count++) {
        const { raw_text, intent, slots } = (await examples.next()).value;
        expect(await recognizeText(trained, raw_text), raw_text).toMatchObject({
          intent: { name: intent.name },
          slots,
        });
      }
    },
  );

  test("are chosen by language.code, with their replies but not their wake word", () => {
    const [german, french] = ["de-AT", "fr"].map((code) =>
      readProfile(BUILT_IN_PROFILE, [], { EARSHOT_LANGUAGE_CODE: code }, []),
    );
    expect(german).toMatchObject({
      directory: findProfileDirectory("de-de_kaldi-zamia", { XDG_DATA_HOME: folderWith() }),
      settings: { "language.code": "de-AT", "dialogue.replies": { GetTime: ["Es ist {time}."] } },
    });
    expect(french.settings["wake-word.phrase"]).toEqual(["computer"]);
  });

  test("are copied and backed up without the language's own data", async () => {
    const folder = folderWith();
    await earshot(["init", "-p", folder, "--language", "nl", "--no-download"]).finish();
    expect(readdirSync(folder).sort()).toEqual(["profile.yml", "sentences.ini", "slots"]);
    const paths = (await collectBackup(samplesOf("nl"))).entries.map(({ path }) => path);
    expect([paths.includes("profile/sentences.ini"), paths.filter((path) => path.includes("language"))]).toEqual([
      true,
      [],
    ]);
  });
});

test("a new folder alone makes a language complete", async () => {
  const copy = folderWith({
    "profiles/sv/language/words.yml": "courtesy: { after: [tack] }\npivots: [inte]",
    "profiles/sv/profile.yml": "language.code: sv",
    "profiles/sv/sentences.ini": "[Light]\ntänd lampa (1..9){n}",
  });
  for (const name of ["bin", "dist", "package.json", "profiles"])
    cpSync(packageFile(name), join(copy, name), { recursive: true });
  for (const name of ["assets", "node_modules"]) symlinkSync(packageFile(name), join(copy, name));
  const args = ["-p", "sv", "recognize-intent", "--text-input", "tänd lampa tre tack", "tänd inte lampa tre"];
  const { lines } = await new Program(process.execPath, [join(copy, "bin/earshot.js"), ...args]).finish();
  expect([completeLanguages().includes("sv"), lines.map(({ slots }) => slots)]).toEqual([false, [{ n: 3 }, {}]]);
});
