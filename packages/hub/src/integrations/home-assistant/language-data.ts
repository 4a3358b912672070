import { z } from "zod";
import { readLanguageData } from "#shared/language/language-files";
import { patternSource } from "#shared/language/pattern-source";

const FILE = "home-assistant.yml";

const text = z.string();
const patterns = z.array(patternSource);
const onAndOff = z.tuple([text, text]);
const textsFor = <const Key extends string>(...keys: [Key, ...Key[]]) => z.record(z.enum(keys), text);

/** The English file explains each key. */
const shape = z.strictObject({
  doors: patterns.min(1),
  "door-covers": patterns.default([]),
  replies: z.strictObject({
    objections: textsFor("not-found", "ambiguous", "no-area", "no-domain", "guarded", "unreachable", "failed"),
    actions: z.object({ other: onAndOff }).catchall(onAndOff),
    done: text,
    time: text,
    "time-at-one": text.optional(),
    temperature: text,
    state: text,
    states: z.record(text, text).default({}),
  }),
  labels: textsFor(
    "intent",
    "last_heard",
    "activity",
    "microphone",
    "mute",
    "volume",
    "sensitivity",
    "listen",
    "say",
  ).optional(),
});

export type LanguageData = z.output<typeof shape>;

/** A language's words for Home Assistant, if it has any. */
export function ownData(code: string): LanguageData | undefined {
  return readLanguageData(code, FILE, shape);
}

/** One part of a language's words, or else the English one. */
export function ownOrEnglish<Key extends keyof LanguageData>(code: string, key: Key): NonNullable<LanguageData[Key]> {
  const part = ownData(code)?.[key] ?? ownData("en")?.[key];
  if (part === undefined) throw new Error(`The English ${FILE} has no "${key}".`);
  return part;
}
