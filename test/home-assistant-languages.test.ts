// Typed commands, from the sentences to what Home Assistant is asked to do, without a hub around them.
import { EventEmitter } from "node:events";
import { afterAll, describe, expect, test } from "vitest";
import { intentOf } from "#hub/dialogue/understanding";
import { DoorGuard } from "#hub/integrations/home-assistant/doors";
import { HomeAssistant } from "#hub/integrations/home-assistant/home-assistant";
import { languageNotices } from "#hub/integrations/home-assistant/notices";
import { wordingFor } from "#hub/integrations/home-assistant/wording";
import { intentEvents } from "#hub/integrations/wyoming/intents";
import { trainSentences } from "#hub/profile/training";
import { recognizeText } from "#hub/sentences/recognize";
import { silentLog } from "#shared/base/log";
import { readProfile } from "#shared/settings/profile";
import { HomeAssistantStandIn, type StandInEntity, TOKEN } from "./support/home-assistant.js";
import { folderWith } from "./support/processes.js";

const started: { close(): void }[] = [];
afterAll(() => {
  for (const each of started) each.close();
});

function profileOf(settings: object, files = {}) {
  const flags = Object.entries(settings).map(([key, value]) => ({ key, value, file: "" }));
  return readProfile(folderWith(files), flags, {}, []);
}

function vocabularyOf(trained) {
  return Object.assign(new EventEmitter(), { trained, usualIntents: [...trained.graph.starts.keys()] });
}

/** The names are those of the kitchen, a lamp, a lock, a garage door, and a switch that opens a gate. */
async function houseIn(code: string, names: string, settings = {}, files = {}) {
  const [kitchen, lamp, lock, garage, gate] = names.split(", ");
  const entities: StandInEntity[] = [
    { id: "light.lamp", name: lamp, attributes: { supported_color_modes: ["hs"] } },
    { id: "light.ceiling", name: "Zenit", area: "kitchen" },
    { id: "lock.front", name: lock, state: "locked" },
    { id: "cover.garage", name: garage, attributes: { device_class: "garage", supported_features: 15 } },
    { id: "cover.shutter", name: "Velux", area: "kitchen", attributes: { device_class: "shutter" } },
    { id: "switch.gate", name: gate },
    { id: "climate.house", name: "Nest", attributes: { current_temperature: 20.5 } },
  ];
  const home = new HomeAssistantStandIn(entities, [kitchen]);
  const url = (await home.start())[2];
  const all = { "language.code": code, "home-assistant.url": url, "home-assistant.token": TOKEN, ...settings };
  const profile = profileOf(all, files);
  const vocabulary = vocabularyOf(await trainSentences(profile));
  const parts = { settings: profile.settings, log: silentLog, vocabulary };
  const skill = await new Promise<HomeAssistant>((resolve, reject) => {
    vocabulary.setSentences = (_, set) =>
      trainSentences(profile, { additions: { sets: [set], slots: new Map() } }).then((trained) => {
        Object.assign(vocabulary, { trained, usualIntents: [...trained.graph.starts.keys()] });
        resolve(made);
      }, reject);
    const made = new HomeAssistant(parts, url);
    started.push(made, home);
  });
  /** What is done, or else what is said. `isLenient` drops words as the command line does. */
  async function outcomeOf(text: string, isLenient = false): Promise<string | undefined> {
    const { trained, usualIntents: intents } = vocabulary;
    const intent = await (isLenient ? recognizeText(trained, text) : intentOf(text, { trained, intents }));
    if (!intent.intent.name) return undefined;
    const reply = await skill.answer({ ...intent, room: kitchen }).catch((error) => error.message);
    const { brightness, temperature, color } = home.deeds.length > 0 ? (home.calls.at(-1)?.data ?? {}) : {};
    return [...home.deeds.splice(0), brightness ?? temperature ?? color ?? []].flat().join(" ") || reply;
  }
  return { outcomeOf, profile, overWyoming: (text: string) => intentEvents({ text }, parts, skill) };
}

const LANGUAGES = {
  en: {
    names: "Kitchen, Floor Lamp, Front Door, Garage, Garden Gate",
    opening: ["unlock the front door", "open the garage", "set the garage to 50 percent", "turn on the garden gate"],
    negated: ["don't unlock the front door", "do not open the garage", "never turn on the garden gate"],
    others: {
      "lock the front door": "HassTurnOn lock.front",
      "close the garage": "HassTurnOff cover.garage",
    },
  },
  fr: {
    names: "Cuisine, Liseuse, Porte d'entrée, Garage, Portail",
    opening: [
      "déverrouille la porte d'entrée",
      "ouvre le garage",
      "mets le garage à 50 pour cent",
      "allume le portail",
    ],
    negated: ["ne déverrouille pas la porte d'entrée", "n'ouvre pas le garage", "allume pas le portail"],
    others: {
      "verrouille la porte d'entrée": "HassTurnOn lock.front",
      "ferme le garage": "HassTurnOff cover.garage",
    },
  },
  de: {
    names: "Küche, Stehlampe, Haustür, Garage, Hoftor",
    opening: [
      "schließ die Haustür auf",
      "kannst du die Haustür aufschließen",
      "öffne die Garage",
      "schließ die Garage auf",
      "fahr die Garage auf 50 Prozent",
      "schalte das Hoftor ein",
    ],
    negated: ["schließ die Haustür nicht auf", "die Garage bitte nicht öffnen", "schalte niemals das Hoftor ein"],
    others: {
      "schließ die Haustür ab": "HassTurnOn lock.front",
      "mach die Garage zu": "HassTurnOff cover.garage",
      "mach bitte das Küchenlicht an": "HassTurnOn light.ceiling",
      "Licht in der Küche aus": "HassTurnOff light.ceiling",
      "kannst du die Stehlampe einschalten": "HassTurnOn light.lamp",
      "dimme die Stehlampe auf fünfundzwanzig Prozent": "HassLightSet light.lamp 25",
      "mach die Stehlampe grün": "HassLightSet light.lamp green",
      "fahr die Rollläden runter": "HassTurnOff cover.shutter",
      "stell die Heizung auf 21,5 Grad": "HassClimateSetTemperature climate.house 21.5",
      "wie warm ist es": "Es sind 20,5 Grad.",
      "ist die Haustür abgeschlossen": "Haustür ist abgeschlossen.",
      "ist die Stehlampe an": "Stehlampe ist aus.",
    },
  },
  es: {
    names: "Cocina, Lámpara, Puerta principal, Garaje, Portón",
    opening: ["abre la puerta principal", "puedes abrir el garaje", "sube el garaje al 50 %", "enciende el portón"],
    negated: ["no abras la puerta principal", "no abrir el garaje", "nunca enciende el portón"],
    others: {
      "cierra la puerta principal con llave": "HassTurnOn lock.front",
      "cierra el garaje": "HassTurnOff cover.garage",
      "apaga las luces de la cocina": "HassTurnOff light.ceiling",
      "pon la lámpara al veinticinco por ciento": "HassLightSet light.lamp 25",
      "baja las persianas": "HassTurnOff cover.shutter",
      "pon la calefacción a veintiún grados": "HassClimateSetTemperature climate.house 21",
      "¿qué temperatura hace?": "Hay 20,5 grados.",
      "¿está encendida la lámpara?": "Lámpara: apagado.",
    },
  },
  it: {
    names: "Cucina, Abat-jour, Portoncino, Garage, Cancello",
    opening: ["sblocca il portoncino", "puoi aprire il garage", "alza il garage al 50 %", "accendi il cancello"],
    negated: ["non sbloccare il portoncino", "non aprire il garage", "non accendere mai il cancello"],
    others: {
      "chiudi a chiave il portoncino": "HassTurnOn lock.front",
      "chiudi il garage": "HassTurnOff cover.garage",
      "spegni la luce in cucina": "HassTurnOff light.ceiling",
      "metti l'abat-jour all'ottanta per cento": "HassLightSet light.lamp 80",
      "abbassa le tapparelle": "HassTurnOff cover.shutter",
      "imposta la temperatura a ventuno gradi": "HassClimateSetTemperature climate.house 21",
      "che temperatura c'è": "Ci sono 20,5 gradi.",
      "l'abat-jour è accesa?": "Abat-jour: spento.",
    },
  },
  nl: {
    names: "Keuken, Leeslamp, Voordeur, Garage, Tuinhek",
    opening: ["haal de voordeur van het slot", "kun je de garage openen", "garage op 50 %", "zet het tuinhek aan"],
    negated: ["haal de voordeur niet van het slot", "doe de garage niet open", "zet nooit het tuinhek aan"],
    others: {
      "doe de voordeur op slot": "HassTurnOn lock.front",
      "doe de garage dicht": "HassTurnOff cover.garage",
      "doe het keukenlicht even aan": "HassTurnOn light.ceiling",
      "doe het licht uit in de keuken": "HassTurnOff light.ceiling",
      "zet de leeslamp op vijfentwintig procent": "HassLightSet light.lamp 25",
      "doe de rolluiken omlaag": "HassTurnOff cover.shutter",
      "hoe warm is het": "Het is 20,5 graden.",
      "staat de leeslamp aan": "Leeslamp is uit.",
    },
  },
};

describe.each(Object.entries(LANGUAGES))("in %s", (code, { names, opening, negated, others }) => {
  const { guarded } = wordingFor(code).objections;

  test("commands are run, and no door opens", async () => {
    const { outcomeOf, profile } = await houseIn(code, names);
    for (const [text, outcome] of Object.entries(others)) expect.soft(await outcomeOf(text), text).toBe(outcome);
    for (const text of opening) expect.soft(await outcomeOf(text), text).toBe(guarded);
    expect(languageNotices(profile)).toEqual([]);
  });

  test("where unlocking is allowed, doors open, but not on a negated command", async () => {
    const { outcomeOf } = await houseIn(code, names, { "home-assistant.allow-unlocking": true });
    for (const text of opening)
      expect.soft(await outcomeOf(text), text).toMatch(/Off lock\.|(On|Position) cover\.garage|On switch\./);
    for (const text of negated)
      expect.soft([await outcomeOf(text), await outcomeOf(text, true)], text).toEqual([undefined, undefined]);
  });
});

describe("a name", () => {
  const guard = new DoorGuard("en");
  const isGuarded = (name: string, domain = "switch", by = guard): boolean =>
    by.unlocksOrOpens("HassTurnOn", { id: `${domain}.a1`, domain, names: [name], features: [] });

  test("of a door is known in every language", () => {
    const names = `Garage Door 2, Open Garage, Door buzzer, Ouvrir le portail, Garagentor links, Türöffner, Tueroeffner,
      Kellertür, Einfahrtstor, Tor, Torantrieb, Garage öffnen, Haustür aufschließen, Puerta del garaje, Abrir portal,
      Verja, Apricancello, Apri il cancello, Porta d'ingresso, Garagedeur, Deuropener, Poort, Achterdeur open`;
    expect(names.split(/,\s+/).filter((name) => !isGuarded(name))).toEqual([]);
    expect(["Garaje", "Doppelgarage", "Autorimessa"].filter((name) => !isGuarded(name, "cover"))).toEqual([]);
  });

  test("of anything else is not taken for one", () => {
    const names = `Monitor, Projector, Radiator, Ventilator, Motor, Projektor, Interruptor, Extractor, Temperatur,
      Tastatur, Türklingel, Haustür Licht, Deurbel, Front door light, Portable heater, Voiture, Couverture, Garage,
      Luz de la puerta, Luce cancello, Cancela la alarma, Portal, Store, Apotheek`;
    expect(names.split(/,\s+/).filter((name) => isGuarded(name))).toEqual([]);
  });

  test("that cannot be read makes a door of a cover without a class", () => {
    expect([isGuarded("Brama", "cover"), isGuarded("Brama", "cover", new DoorGuard("pl"))]).toEqual([false, true]);
  });
});

const { guarded } = wordingFor("en").objections;
const yamlOf = (intents: Record<string, object[]>, lists = {}): string =>
  JSON.stringify({ lists, intents: Object.fromEntries(Object.entries(intents).map(([key, data]) => [key, { data }])) });

test("a language without a folder has the user's sentences, the guard and a notice", async () => {
  const own = yamlOf({
    HassTurnOn: [{ sentences: ["(включи | открой) <name>"] }],
    HassTurnOff: [{ sentences: ["отопри {name}"] }],
  });
  const names = "Кухня, Торшер, Замок, Гараж, Калитка";
  const { outcomeOf, profile } = await houseIn("ru", names, {}, { "custom_sentences/ru/own.yaml": own });
  expect(await outcomeOf("включи торшер")).toBe("HassTurnOn light.lamp");
  for (const text of ["отопри замок", "открой гараж", "включи калитка"]) expect(await outcomeOf(text)).toBe(guarded);
  expect(await outcomeOf("не включи торшер", true)).toBeUndefined();
  expect(languageNotices(profile).map(({ cause }) => cause)).toEqual([
    expect.stringContaining('no built-in sentences for Home Assistant in "ru"'),
    expect.stringContaining("are in English"),
    expect.stringContaining("what doors are called"),
  ]);
});

describe("a wildcard's text", () => {
  const sentences = {
    HassTurnOff: [
      { sentences: ["release {free:name}", "drop {free:name} of kind {free:domain}", "free the {listed:name}"] },
      { sentences: ["darken {free:name}"], slots: { domain: "light" } },
    ],
    HassOpenCover: [{ sentences: ["lift {free:name}"] }],
    HassStartTimer: [{ sentences: ["in {timer_seconds:seconds} seconds {timer_command:conversation_command}"] }],
  };
  const files = {
    "custom_sentences/en/own.yaml": yamlOf(sentences, { free: { wildcard: true }, listed: { values: ["fountain"] } }),
  };
  const refusal = [["not-recognized", { text: guarded }]];

  test("does not get round the guard", async () => {
    const { outcomeOf, overWyoming } = await houseIn("en", LANGUAGES.en.names, {}, files);
    expect(await outcomeOf("release floor lamp")).toBe("HassTurnOff light.lamp");
    for (const text of [
      "release FRONT DOOR",
      "release lock.front",
      "drop all of kind lock",
      "lift garage",
      "in 5 seconds unlock the front door",
    ]) {
      expect.soft(await outcomeOf(text), text).toBe(guarded);
      expect.soft(await overWyoming(text), text).toMatchObject(refusal);
    }
    expect(await outcomeOf("release all")).toBe("Say which kind of device.");
  });

  test("names no possible door over Wyoming while the entities are not known", async () => {
    const profile = profileOf({}, files);
    const parts = { settings: profile.settings, vocabulary: vocabularyOf(await trainSentences(profile)) };
    for (const text of ["release front door", "drop all of kind lock", "lift garage"])
      expect(await intentEvents({ text }, parts)).toMatchObject(refusal);
    for (const text of ["darken floor lamp", "free the fountain"])
      expect(await intentEvents({ text }, parts)).toMatchObject([["intent", { name: "HassTurnOff" }]]);
  });
});
