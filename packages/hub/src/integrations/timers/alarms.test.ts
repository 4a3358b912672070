import { EventEmitter } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { completeLanguages } from "#shared/language/language-files";
import { readProfile } from "#shared/settings/profile";
import { folderWith } from "../../../../../test/support/processes.js";
import { trainSentences } from "../../profile/training.js";
import { recognizeText } from "../../sentences/recognize.js";
import integration from "./index.js";

// The fake clock does not reach this module.
vi.mock("node:timers/promises", () => ({
  setTimeout: (ms, _, { signal } = {}) =>
    new Promise((resolve) => {
      setTimeout(resolve, signal?.aborted ? 0 : ms);
      if (signal) signal.onabort = resolve;
    }),
}));

const pass = (seconds) => vi.advanceTimersByTimeAsync(seconds * 1000);
const setClock = (time) => vi.setSystemTime(new Date(time));
const graphs = new Map();

async function trainWith(code, sentences) {
  const files = { "profile.yml": `language.code: ${code}`, "sentences.ini": sentences };
  const profile = readProfile(folderWith(files), [], {}, []);
  const sets = [integration.sentences(await trainSentences(profile))];
  return trainSentences(profile, { additions: { sets, slots: new Map() } });
}

/** The integration with its real sentences and files, in a house of one room. */
async function houseWith({ storage = folderWith(), code = "en", sentences = "[Other]\nabracadabra" } = {}) {
  if (!graphs.has(code + sentences)) graphs.set(code + sentences, await trainWith(code, sentences));
  const shared = graphs.get(code + sentences);
  const settings = { ...shared.profile.settings, "storage.directory": storage };
  const trained = { ...shared, profile: { ...shared.profile, settings } };
  const [said, published, logged, events] = [[], [], [], new EventEmitter()];
  const room = { isOnline: true, confirms: true };
  const { skill, close } = integration.start({
    settings,
    events,
    log: { info: (line) => logged.push(line), warn: (line) => logged.push(`warning: ${line}`) },
    vocabulary: Object.assign(new EventEmitter(), { trained }),
    connection: Object.assign(new EventEmitter(), {
      isUp: true,
      onBytes() {},
      publish: (topic, message) => published.push({ topic, ...message }),
    }),
    sites: { get: () => room, showRinging() {} },
    speaker: { say: async (_, { text }) => said.push(text) > 0 && room.confirms },
  });
  onTestFinished(close);
  const understand = async (text) => ({ ...(await recognizeText(trained, text)), site_id: "den", site_room: "Den" });
  const ask = async (text) => {
    const message = await understand(text);
    return skill.takes(message) ? skill.answer(message) : `not taken: ${message.intent.name}`;
  };
  const finished = () => published.filter(({ topic }) => topic.endsWith("finished")).map(({ due_at }) => due_at);
  const wake = () => events.emit("listening", "den");
  const stored = () => JSON.parse(readFileSync(join(storage, "alarms.json"), "utf8"));
  return { ask, said, published, finished, logged, room, wake, close, storage, stored };
}

beforeEach(() => {
  vi.stubEnv("TZ", "Europe/Berlin");
  // A Friday.
  const now = new Date("2027-02-12T18:00:00+01:00");
  vi.useFakeTimers({ toFake: ["Date", "performance", "setTimeout", "clearTimeout"], now });
});
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

describe("an alarm", () => {
  test.each([
    ["set an alarm for seven", "today at 7:00 PM"],
    ["wake me up at seven", "tomorrow at 7:00 AM"],
    ["set an alarm for 6:30 tomorrow", "tomorrow at 6:30 AM"],
    ["set an alarm for Monday at 5 pm", "Monday, February 15 at 5:00 PM"],
    ["wake me in an hour and a half", "today at 7:30 PM"],
    ["wake me at quarter to seven on weekdays", "weekdays at 6:45 AM"],
  ])("%j is for %s", async (text, when) => {
    expect(await (await houseWith()).ask(text)).toBe(`Alarm set for ${when}.`);
  });

  test("for tomorrow, set after midnight, is for the coming morning", async () => {
    setClock("2027-02-13T00:40:00+01:00");
    expect(await (await houseWith()).ask("wake me tomorrow at seven")).toBe("Alarm set for today at 7:00 AM.");
  });

  test("is told and cancelled by its time, and is never set twice or in the past", async () => {
    const { ask, published } = await houseWith();
    for (const text of ["wake me at 7", "wake me at 7", "set an alarm for 8 pm"]) await ask(text);
    await expect(ask("set an alarm for today at noon")).rejects.toThrow("That time has passed.");
    expect(await ask("when is my alarm")).toBe(
      "There is an alarm for today at 8:00 PM. There is an alarm for tomorrow at 7:00 AM.",
    );
    expect(await ask("cancel my alarm")).toMatch(/^There are several/);
    expect(await ask("cancel the 7 pm alarm")).toBe("There is no alarm at that time.");
    expect(await ask("cancel the eight o'clock alarm")).toBe("The alarm for today at 8:00 PM is cancelled.");
    expect(published.map(({ topic }) => topic.replace("earshot/alarm/", ""))).toEqual([
      "started",
      "started",
      "cancelled",
    ]);
  });

  test("rings for ten minutes, and goes on after a restart", async () => {
    const first = await houseWith();
    await first.ask("set an alarm for 6:01 pm");
    await pass(90);
    first.close();
    const second = await houseWith({ storage: first.storage });
    await pass(700);
    expect([first.said[0], second.said.at(-1)]).toEqual(
      ["6:01", "6:11"].map((time) => `It is ${time} PM. This is your alarm.`),
    );
    expect([first.finished(), second.finished(), second.stored().alarms]).toEqual([
      ["2027-02-12T17:01:00.000Z"],
      [],
      [],
    ]);
  });

  test("is stopped by the wake word, and turning it off then leaves tomorrow's", async () => {
    const { ask, said, wake } = await houseWith();
    await ask("set an alarm for 6:01 pm every day");
    await pass(62);
    wake();
    expect(await ask("turn off the alarm")).toBeUndefined();
    await pass(120);
    expect([said.length, await ask("check my alarms")]).toEqual([1, "There is an alarm for every day at 6:01 PM."]);
  });

  test("follows a jump of the clock, unless it was set for a length of time", async () => {
    const { ask, finished } = await houseWith();
    await ask("set an alarm for 8 pm");
    await ask("wake me in ten minutes");
    setClock("2027-02-12T19:59:00+01:00");
    await pass(601);
    expect(finished()).toEqual(["2027-02-12T19:00:00.000Z", "2027-02-12T19:09:00.000Z"]);
  });

  /** The turns that come due while the clock is set to each of some times, for a few seconds. */
  async function turnsAt(command, start, ...times) {
    setClock(start);
    const { ask, finished, wake } = await houseWith();
    await ask(command);
    for (const time of times) {
      setClock(time);
      await pass(2);
      wake();
      await pass(1);
    }
    return finished().map((time) => time.slice(5, 16));
  }

  test("that repeats keeps its time of day in summer time, and rings late if that time is skipped", async () => {
    const times = ["2027-03-28T00:30Z", "2027-03-28T01:30Z", "2027-03-29T00:30Z"];
    const turns = await turnsAt("wake me every day at 2:30", "2027-03-27T12:00Z", ...times);
    expect(turns).toEqual(["03-28T01:30", "03-29T00:30"]);
  });

  test("that repeats rings once in the night that has its time twice", async () => {
    const times = ["2027-10-31T00:30Z", "2027-10-31T01:30Z", "2027-11-01T00:30Z", "2027-11-01T01:30Z"];
    const turns = await turnsAt("wake me every day at 2:30", "2027-10-30T12:00Z", ...times);
    expect(turns).toEqual(["10-31T00:30", "11-01T01:30"]);
  });

  test("for weekdays skips the weekend, and does not ring again when the clock is put back", async () => {
    const times = ["2027-02-13T06:00Z", "2027-02-14T06:00Z", "2027-02-15T06:00Z", "2027-02-15T05:59:59Z"];
    expect(await turnsAt("wake me at 7 on weekdays", "2027-02-12T12:00Z", ...times)).toEqual(["02-15T06:00"]);
  });

  test("that repeats still rings after the clock was a year ahead", async () => {
    const times = ["2028-02-12T12:00Z", "2027-02-12T12:00Z", "2027-02-13T06:00Z"];
    expect((await turnsAt("wake me every day at 7", "2027-02-12T12:00Z", ...times)).slice(1)).toEqual(["02-13T06:00"]);
  });

  test("that no room could play is given up after an hour, with a warning", async () => {
    const { ask, room, logged, stored } = await houseWith();
    await ask("set an alarm for 7 pm");
    room.isOnline = false;
    setClock("2027-02-12T20:01:00+01:00");
    await pass(1);
    expect([logged.at(-1), stored().alarms]).toEqual([expect.stringMatching(/^warning: den .*7:00 PM/), []]);
  });
});

describe("a reminder", () => {
  test.each([
    ["remind me to take out the bins at seven", "today at 7:00 PM: take out the bins"],
    ["remind me in ten minutes to call Mum", "today at 6:10 PM: call Mum"],
    ["remind me at ten to eight to look at the oven", "today at 7:50 PM: look at the oven"],
    ["remind me to catch bus 7 tomorrow at 8:05", "tomorrow at 8:05 AM: catch bus 7"],
    ["remind me to take my pills every day at 8 pm", "every day at 8:00 PM: take my pills"],
    ["remind me about the dentist tomorrow", "tomorrow at 9:00 AM: the dentist"],
  ])("%j is for %s", async (text, reply) => {
    expect(await (await houseWith()).ask(text)).toBe(`Reminder set for ${reply}.`);
  });

  test("needs a time, and a bare number is none", async () => {
    expect(await (await houseWith()).ask("remind me to catch bus seven")).toBe("not taken: ");
  });

  test("waits for a room that is away, through a restart, and is then told once", async () => {
    const first = await houseWith();
    await first.ask("remind me in one minute to feed the cat");
    first.room.isOnline = false;
    await pass(900);
    first.close();
    setClock("2027-02-13T12:00:00+01:00");
    const second = await houseWith({ storage: first.storage });
    await pass(60);
    expect([first.said, second.said]).toEqual([[], ["Reminder from yesterday at 6:01 PM: feed the cat."]]);
    expect(second.stored()).toEqual({ version: 1, alarms: [] });
  });

  test("is said again until the room confirms it", async () => {
    const { ask, room, said, stored } = await houseWith();
    await ask("remind me in five seconds to stir");
    room.confirms = false;
    await pass(60);
    expect([said, stored().alarms.length]).toEqual([Array(3).fill("Reminder: stir."), 1]);
    room.confirms = true;
    await pass(60);
    expect(stored().alarms).toEqual([]);
  });

  test("is cancelled by some of its words", async () => {
    const { ask } = await houseWith();
    for (const text of ["call Anna", "water the plants"]) await ask(`remind me at nine to ${text}`);
    expect(await ask("cancel the reminder about the plants")).toMatch(/cancelled: water the plants/);
    expect(await ask("what are my reminders")).toBe("For today at 9:00 PM: call Anna.");
  });

  test("cannot be heard by SoundSwallower, which one line of the log says without warning", async () => {
    expect((await houseWith()).logged).toEqual([expect.stringMatching(/^Reminders .*download-profile$/)]);
  });
});

test("an alarms.json of version 1 opens", async () => {
  const [storage, common] = [folderWith(), { site_id: "den", room: "Den", due_at: "2027-02-12T06:00:00.000Z" }];
  const alarms = [
    { ...common, id: "a", kind: "alarm", text: null, routine: { repeat: "weekdays", time: "07:00" } },
    { ...common, id: "b", kind: "reminder", text: "vote" },
  ];
  writeFileSync(join(storage, "alarms.json"), JSON.stringify({ version: 1, alarms }));
  const { said, stored } = await houseWith({ storage });
  await pass(10);
  expect([said, stored().alarms]).toEqual([["Reminder from today at 7:00 AM: vote."], [alarms[0]]]);
});

test("time is added to a timer and taken from it, and outlasts a restart", async () => {
  const { ask, published, close, storage } = await houseWith();
  await ask("set a tea timer for two minutes");
  await pass(60);
  expect(await ask("add ten minutes to the timer")).toBe("The tea timer has 11 minutes left.");
  expect(await ask("take a minute off the tea timer")).toBe("The tea timer has 10 minutes left.");
  await expect(ask("take an hour off the timer")).rejects.toThrow("The tea timer has only 10 minutes left.");
  expect(published.at(-1)).toMatchObject({ topic: "earshot/timer/changed", ends_at: "2027-02-12T17:11:00.000Z" });
  close();
  expect(await (await houseWith({ storage })).ask("check the timer")).toBe("The tea timer has 10 minutes left.");
});

test("the user's own intents keep their names and their words", async () => {
  const sentences = "[SetAlarm]\narm the house\n[Note]\nremind me to (*){note}";
  const { ask } = await houseWith({ sentences });
  const answers = [];
  for (const text of ["arm the house", "wake me at seven", "remind me to run at seven", "remind me at seven to run"])
    answers.push(await ask(text));
  expect(answers).toEqual([
    "not taken: SetAlarm",
    "not taken: ",
    "not taken: Note",
    expect.stringMatching(/^Reminder set/),
  ]);
});

const TALKS = {
  en: { "remind me at 7 to run": /7:00 PM: run/ },
  fr: {
    "mets un minuteur de dix minutes": /^Minuteur lancé pour 10.minutes\.$/,
    "ajoute une minute au minuteur": /11.minutes/,
    "réveille-moi à 6h30": /demain à 6:30/,
    "rappelle-moi d'appeler maman à huit heures": /aujourd.hui à 20:00 : appeler maman/,
    "annule le réveil de six heures et demie": /annulé/,
  },
  de: {
    "stell einen Timer auf anderthalb Stunden": /1 Stunde und 30 Minuten/,
    "verkürze den Timer um eine halbe Stunde": /noch 1 Stunde\./,
    "lösche den Timer": /gelöscht/,
    "weck mich um halb acht": /morgen um 7:30 Uhr/,
    "erinnere mich um 20 Uhr an den Müll": /heute um 20:00 Uhr.*: den Müll/,
  },
  es: {
    "pon un temporizador de diez minutos para la pasta": /de pasta puesto para 10 minutos/,
    "añade cinco minutos al temporizador": /15 minutos/,
    "cuánto tiempo queda": /15 minutos/,
    "pon una alarma a la una": /mañana a la 1:00/,
    "recuérdame sacar la basura a las ocho menos cuarto": /hoy a las 19:45: sacar la basura/,
  },
  it: {
    "imposta un timer di mezz'ora": /30 minuti/,
    "togli dieci minuti dal timer": /20 minuti/,
    "annulla il timer": /annullato/,
    "svegliami alle sette e un quarto": /domani alle ore 7:15/,
    "ricordami tra un'ora di chiamare Anna": /oggi alle ore 19:00: chiamare Anna/,
  },
  nl: {
    "zet een timer voor een kwartier": /15 minuten/,
    "verleng de timer met vijf minuten": /20 minuten/,
    "stop de timer": /geannuleerd/,
    "maak me om tien voor half acht wakker": /morgen om 7:20/,
    "herinner me om acht uur aan het afval": /vandaag om 20:00: het afval/,
  },
};

test.each(completeLanguages())("timers, alarms and reminders in %s", async (code) => {
  const { ask } = await houseWith({ code });
  for (const [text, reply] of Object.entries(TALKS[code])) expect.soft(await ask(text), text).toMatch(reply);
});
