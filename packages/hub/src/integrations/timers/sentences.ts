// The sentences of timers, alarms and reminders, from the language's folder.
import { readFileSync } from "node:fs";
import { languageFile } from "#shared/language/language-files";
import type { Settings } from "#shared/settings/schema";
import { literal } from "../../sentences/builders.js";
import { giveWay, shippedSentences } from "../../sentences/shipped.js";
import { choice, type Expression, type SentenceSet } from "../../sentences/syntax.js";
import { DURATION, type TimeSlot, timeSlot } from "../../sentences/times/slots.js";
import type { TrainedSentences } from "../../sentences/trained.js";
import type { Wording } from "./wording.js";

export const CHANGE_INTENTS = ["ExtendTimer", "ShortenTimer"];
export const ALARM_INTENTS = ["SetAlarm", "GetAlarm", "CancelAlarm"];
export const REMINDER_INTENTS = ["SetReminder", "GetReminder", "CancelReminder"];
/** A profile that has one intent of a group is taken to have a skill for the whole group. */
const GROUPS = [CHANGE_INTENTS, ALARM_INTENTS, REMINDER_INTENTS];

/** The English alarms.ini explains them. */
const SLOTS: Record<string, TimeSlot> = {
  "earshot/length": DURATION,
  "earshot/alarm-moment": { kind: "datetime", rules: ["moment"], isForAlarm: true },
  "earshot/waking-moment": {
    kind: "datetime",
    rules: ["moment"],
    isForAlarm: true,
    isFixed: true,
    needsPreposition: true,
  },
  "earshot/alarm-time": { kind: "time", rules: ["time"], isForAlarm: true, isFixed: true },
  "earshot/reminder-moment": { kind: "datetime", rules: ["some_day", "moment"], needsPreposition: true },
  "earshot/reminder-time": { kind: "time", rules: ["time"], isFixed: true },
  "earshot/either-time": { kind: "times", rules: ["time"] },
};

/** The intents beyond the three of the timers that are left to the user's own skill. */
export function usersIntents({ sentences }: TrainedSentences): string[] {
  return GROUPS.filter((group) => group.some((name) => sentences.intents.has(name))).flat();
}

export function timerSentences(wording: Wording, settings: Settings, without: string[] = []): SentenceSet {
  const names = (settings["timers.names"] ?? wording.names).flatMap(
    (name) => literal(name, { file: "timers.names" }) ?? [],
  );
  const slots = new Map<string, Expression>([["earshot/timer", { kind: "choice", options: names }]]);
  for (const [name, slot] of Object.entries(SLOTS)) slots.set(name, timeSlot(slot, wording.locale) ?? choice([]));
  const intents = ["timers.ini", "alarms.ini"]
    .flatMap((name) => languageFile(wording.locale, name) ?? [])
    .flatMap((file) => [...shippedSentences(file, readFileSync(file, "utf8")).intents])
    .filter(([name]) => !without.includes(name));
  for (const [name, intent] of intents) if (GROUPS.flat().includes(name)) giveWay(intent);
  return { intents: new Map(intents), slots };
}
