import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { trainSentences } from "#hub/profile/training";
import { recognizeText } from "#hub/sentences/recognize";
import { completeLanguages } from "#shared/language/language-files";
import { readProfile } from "#shared/settings/profile";
import { folderWith } from "./support/processes.js";

const KINDS = ["time", "date", "datetime", "duration"];
const train = (files, code = "en") =>
  trainSentences(
    readProfile(
      folderWith({ ...files, "profile.yml": `language.code: ${code}\nintent-recognition.fuzzy: false` }),
      [],
      {},
      [],
    ),
  );
const trained = new Map();
async function valueIn(code, kind, words) {
  const sentences = KINDS.map((each) => `[${each}]\n${each} ($earshot/${each}){value}`).join("\n");
  if (!trained.has(code)) trained.set(code, await train({ "sentences.ini": sentences }, code));
  const { slots } = await recognizeText(trained.get(code), `${kind} ${words}`);
  expect(Object.keys(slots).filter((name) => name !== "value")).toEqual([]);
  return slots.value;
}

beforeEach(() => {
  vi.stubEnv("TZ", "Europe/Berlin");
  // A Wednesday, at half past three in the night.
  vi.useFakeTimers({ toFake: ["Date"], now: new Date("2027-02-10T03:30:00+01:00") });
});
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

const on = (day, time) => `2027-02-${day}T${time}:00+01:00`;
const MAY = "2027-05-03";
const CASES = {
  en: {
    time: {
      "07:05": ["seven oh five", "7:05", "7.05", "07:05", "five past seven", "7:05 AM"],
      "19:05": ["7:05 p.m.", "7:05pm", "19:05", "seven oh five in the evening"],
      "07:00": ["7am", "7 o'clock", "7:00", "seven", "7 a.m."],
      "19:00": ["seven pm", "nineteen hundred"],
      "07:45": ["quarter to eight", "a quarter to 8"],
      "18:30": ["half past six in the evening"],
      "04:15": ["quarter past"],
      "15:00": ["three"],
      "12:00": ["noon", "12 pm", "twelve noon"],
      "00:00": ["midnight", "12 am", "twelve at night", "00:00"],
      "11:45": ["quarter to twelve in the morning", "quarter to noon"],
      "12:50": ["ten to one pm"],
      "02:00": ["two at night"],
    },
    date: {
      [MAY]: ["the third of May", "May 3rd", "May 3", "on 3 May"],
      "2027-02-10": ["today", "Wednesday", "February tenth"],
      "2027-02-17": ["next Wednesday", "in a week"],
      "2027-02-15": ["next Monday", "on Monday"],
      "2028-01-31": ["January thirty first"],
      "2028-02-29": ["the 29th of February"],
    },
    datetime: {
      [on(11, "07:00")]: ["tomorrow at seven", "at 7 tomorrow", "seven tomorrow morning"],
      [on(11, "15:00")]: ["tomorrow at three", "tomorrow afternoon"],
      [on(10, "03:50")]: ["in twenty minutes"],
      [on(10, "20:00")]: ["tonight at eight", "8 pm", "at eight this evening"],
      [on(10, "05:00")]: ["at five", "tonight at five"],
      [on(11, "00:00")]: ["at midnight", "tonight at twelve"],
      [on(15, "09:00")]: ["next Monday"],
      [on(17, "01:00")]: ["Wednesday at 1 am"],
      [on(10, "01:00")]: ["today at 1 am"],
      "2027-05-23T09:00:00+02:00": ["twenty third of May"],
    },
    duration: {
      5400: ["an hour and a half", "one and a half hours", "1.5 hours", "90 minutes", "1 hour and 30 minutes"],
      900: ["a quarter of an hour"],
      150: ["two and a half minutes", "2 minutes 30 seconds"],
      172800: ["two days"],
    },
  },
  fr: {
    time: {
      "07:05": ["sept heures cinq", "7h05", "7 h 05", "7:05"],
      "07:45": ["huit heures moins le quart"],
      "18:30": ["six heures et demie du soir", "18h30"],
      "12:15": ["midi et quart"],
      "21:00": ["vingt et une heures", "21h"],
    },
    date: { [MAY]: ["le trois mai"], "2027-03-01": ["le 1er mars"], "2027-02-15": ["lundi prochain"] },
    datetime: { [on(11, "19:00")]: ["demain soir à sept heures"], [on(10, "03:45")]: ["dans un quart d'heure"] },
    duration: { 5400: ["une heure et demie", "1h30"], 1800: ["une demi-heure"] },
  },
  de: {
    time: {
      "07:30": ["halb acht", "sieben Uhr dreißig", "7:30 Uhr", "7.30 Uhr"],
      "07:25": ["fünf vor halb acht"],
      "19:45": ["viertel vor acht abends", "19:45"],
      "12:30": ["halb eins mittags"],
      "13:00": ["ein Uhr", "13 Uhr"],
    },
    date: { [MAY]: ["am dritten Mai", "am 3. Mai"], "2027-02-15": ["nächsten Montag"] },
    datetime: { [on(11, "06:00")]: ["morgen früh um sechs"], [on(10, "04:00")]: ["in einer halben Stunde"] },
    duration: { 5400: ["anderthalb Stunden"], 60: ["eine Minute"] },
  },
  es: {
    time: {
      "07:45": ["las ocho menos cuarto", "7:45"],
      "13:30": ["la una y media"],
      "22:00": ["las diez de la noche"],
    },
    date: { [MAY]: ["el tres de mayo"], "2027-02-15": ["el lunes que viene"] },
    datetime: {
      [on(11, "06:00")]: ["mañana a las seis de la mañana", "mañana por la mañana a las 6"],
      [on(10, "06:00")]: ["a las seis de la mañana"],
      [on(10, "03:50")]: ["dentro de veinte minutos"],
    },
    duration: { 5400: ["una hora y media", "hora y media"] },
  },
  it: {
    time: { "07:45": ["le otto meno un quarto", "7.45"], "13:30": ["l'una e mezza"], "22:00": ["le dieci di sera"] },
    date: { [MAY]: ["il tre maggio"], "2027-02-15": ["lunedì prossimo"] },
    datetime: {
      [on(11, "06:00")]: ["domattina alle sei"],
      [on(10, "13:00")]: ["all'una"],
      [on(10, "04:00")]: ["tra mezz'ora"],
    },
    duration: { 5400: ["un'ora e mezza"], 900: ["un quarto d'ora"] },
  },
  nl: {
    time: {
      "07:20": ["tien voor half acht", "7.20 uur"],
      "07:35": ["vijf over half acht"],
      "19:15": ["kwart over zeven 's avonds"],
    },
    date: { [MAY]: ["drie mei"], "2027-02-15": ["volgende maandag"] },
    datetime: { [on(11, "06:00")]: ["morgenochtend om zes uur"], [on(10, "03:45")]: ["over een kwartier"] },
    duration: { 5400: ["anderhalf uur"], 2700: ["drie kwartier"] },
  },
};

describe.each(completeLanguages())("in %s", (code) => {
  test.each(KINDS)("$earshot/%s", async (kind) => {
    const [found, expected] = [{}, {}];
    for (const [value, phrases] of Object.entries(CASES[code][kind])) {
      for (const phrase of phrases) {
        found[phrase] = await valueIn(code, kind, phrase);
        expected[phrase] = kind === "duration" ? Number(value) : value;
      }
    }
    expect(found).toEqual(expected);
  });
});

test.each([
  ["date", "the 31st of June"],
  ["date", "February 30"],
  ["time", "25:00"],
  ["time", "7:60"],
])("there is no %s %j", async (kind, words) => {
  expect(await valueIn("en", kind, words)).toBeUndefined();
});

test.each([
  ["2027-03-27T22:00:00+01:00", "tomorrow at 7 am", "2027-03-28T07:00:00+02:00"],
  ["2027-03-27T22:00:00+01:00", "at 2:30 am", "2027-03-28T03:30:00+02:00"],
  ["2027-03-28T01:50:00+01:00", "in twenty minutes", "2027-03-28T03:10:00+02:00"],
  ["2027-10-30T22:00:00+02:00", "at 2:30 am", "2027-10-31T02:30:00+02:00"],
  ["2027-10-31T02:10:00+01:00", "at 2:30 am", "2027-10-31T02:30:00+01:00"],
  ["2027-12-31T23:30:00+01:00", "at seven", "2028-01-01T07:00:00+01:00"],
])("at %s, %j is %s", async (now, words, value) => {
  vi.setSystemTime(new Date(now));
  expect(await valueIn("en", "datetime", words)).toBe(value);
});

test("a zone west of Greenwich, with half an hour in its offset", async () => {
  vi.stubEnv("TZ", "America/St_Johns");
  expect(await valueIn("en", "datetime", "tomorrow at noon")).toBe("2027-02-10T12:00:00-03:30");
});

test("Home Assistant's YAML has them as lists", async () => {
  const yaml =
    'language: en\nintents:\n  Heat:\n    data:\n      - sentences: ["heat at {earshot/time:start} for {earshot/duration}"]';
  const { slots } = await recognizeText(
    await train({ "custom_sentences/en/heat.yaml": yaml }),
    "heat at 6 pm for an hour",
  );
  expect(slots).toEqual({ start: "18:00", duration: 3600 });
});

test("a profile's own list of the same name wins", async () => {
  const own = await train({ "sentences.ini": "[A]\ngo at ($earshot/time){at}", "slots/earshot/time": "dawn" });
  expect((await recognizeText(own, "go at dawn")).slots).toEqual({ at: "dawn" });
});

test("a language without words for times gets a notice, and keeps its other sentences", async () => {
  const polish = await train({ "sentences.ini": "[A]\nobudź mnie o ($earshot/time){at}\ndzień dobry" }, "pl");
  expect(polish.notices).toContainEqual(
    expect.objectContaining({ line: 2, cause: expect.stringMatching(/words for times/) }),
  );
  expect((await recognizeText(polish, "dzień dobry")).intent.name).toBe("A");
});
