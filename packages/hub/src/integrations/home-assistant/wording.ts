import type { Entity, State } from "./home.js";
import type { Objection } from "./targets.js";

/** The spoken replies to Home Assistant commands, in one language. */
export interface Wording {
  objections: Record<Objection | "unreachable" | "failed", string>;
  /** The verbs that confirm turning on and off, by domain. The key "" is the default. */
  verbs: Record<string, [on: string, off: string]>;
  done: string;
  states: Record<string, string>;
  time(now: string): string;
  state(name: string, state: string): string;
  temperature(degrees: string): string;
}

const english: Wording = {
  objections: {
    "not-found": "I found no such device.",
    ambiguous: "Several have that name. Say the area too.",
    "no-area": "I do not know which area this is. Say the area too.",
    "no-domain": "Say which kind of device.",
    guarded: "Unlocking and opening doors by voice is switched off.",
    unreachable: "Home Assistant cannot be reached.",
    failed: "Home Assistant could not do that.",
  },
  verbs: {
    "": ["Turned on", "Turned off"],
    cover: ["Opening", "Closing"],
    valve: ["Opening", "Closing"],
    lock: ["Locking", "Unlocking"],
    scene: ["Activated", "Stopped"],
    script: ["Started", "Stopped"],
  },
  done: "Done.",
  states: {},
  time: (now) => `It is ${now}.`,
  state: (name, state) => `${name} is ${state}.`,
  temperature: (degrees) => `It is ${degrees} degrees.`,
};

/** These replies avoid words that must agree with the gender of a name. */
const french: Wording = {
  objections: {
    "not-found": "Je n'ai pas trouvé cet appareil.",
    ambiguous: "Plusieurs appareils portent ce nom. Précisez la pièce.",
    "no-area": "Je ne sais pas dans quelle pièce je suis. Précisez la pièce.",
    "no-domain": "Précisez le type d'appareil.",
    guarded: "Le déverrouillage et l'ouverture des portes à la voix sont désactivés.",
    unreachable: "Home Assistant est injoignable.",
    failed: "Home Assistant n'a pas pu le faire.",
  },
  verbs: {
    "": ["J'allume", "J'éteins"],
    cover: ["J'ouvre", "Je ferme"],
    valve: ["J'ouvre", "Je ferme"],
    lock: ["Je verrouille", "Je déverrouille"],
    scene: ["J'active", "J'arrête"],
    script: ["Je lance", "J'arrête"],
  },
  done: "C'est fait.",
  states: {
    on: "allumé",
    off: "éteint",
    open: "ouvert",
    closed: "fermé",
    locked: "verrouillé",
    unlocked: "déverrouillé",
    playing: "en lecture",
    paused: "en pause",
    unavailable: "indisponible",
    unknown: "inconnu",
  },
  time: (now) => `Il est ${now}.`,
  state: (name, state) => `${name} : ${state}.`,
  temperature: (degrees) => `Il fait ${degrees} degrés.`,
};

export function wordingFor(language: string): Wording {
  return language === "fr" ? french : english;
}

/** The spoken confirmation of an action, such as "Turned on desk lamp." */
export function describeAction(intent: string, entities: Entity[], { verbs, done }: Wording): string {
  const [{ domain, names }] = entities;
  const verb = (verbs[domain] ?? verbs[""])[["HassTurnOn", "HassTurnOff"].indexOf(intent)];
  return verb && entities.length === 1 ? `${verb} ${names[0]}.` : done;
}

/** The spoken answer about an entity's state, such as "Front door is open." */
export function describeState(
  { names, domain, deviceClass = "" }: Entity,
  { state, attributes }: State,
  wording: Wording,
): string {
  const isOpening = domain === "binary_sensor" && /door|window|opening/.test(deviceClass);
  const word = (isOpening && { on: "open", off: "closed" }[state]) || state;
  const unit = Number.isFinite(Number(state)) ? (attributes.unit_of_measurement ?? "") : "";
  const said = Object.hasOwn(wording.states, word) ? wording.states[word] : word.replaceAll("_", " ");
  return wording.state(names[0], `${said} ${unit}`.trim());
}
