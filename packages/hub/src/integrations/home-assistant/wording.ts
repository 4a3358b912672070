import type { Entity, State } from "./home.js";
import { type LanguageData, ownData, ownOrEnglish } from "./language-data.js";

/** The spoken replies to Home Assistant commands. `language` is theirs, which is English if the house's has none. */
export type Wording = LanguageData["replies"] & { language: string };

export function wordingFor(language: string): Wording {
  return { ...ownOrEnglish(language, "replies"), language: ownData(language) ? language : "en" };
}

function filled(template: string, values: Record<string, string>): string {
  return template.replace(/\{(\w+)\}/g, (whole, key: string) => values[key] ?? whole);
}

/** The spoken confirmation of an action, such as "Turned on desk lamp." */
export function describeAction(intent: string, entities: Entity[], { actions, done }: Wording): string {
  const [{ domain, names }] = entities;
  const action = (actions[domain] ?? actions.other)[["HassTurnOn", "HassTurnOff"].indexOf(intent)];
  return action && entities.length === 1 ? filled(action, { name: names[0] }) : done;
}

export function describeTime(now: Date, wording: Wording): string {
  const template = (now.getHours() === 1 && wording["time-at-one"]) || wording.time;
  return filled(template, { time: now.toLocaleTimeString(wording.language, { timeStyle: "short" }) });
}

export function describeTemperature(degrees: number, { temperature, language }: Wording): string {
  return filled(temperature, { degrees: degrees.toLocaleString(language, { maximumFractionDigits: 1 }) });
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
  return filled(wording.state, { name: names[0], state: `${said} ${unit}`.trim() });
}
