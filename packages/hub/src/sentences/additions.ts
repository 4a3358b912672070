import { type Fault, type Place, ProfileError } from "#shared/base/errors";
import { contentLines } from "#shared/base/text-file";
import { heardWords } from "#shared/language/words";
import type { SlotValue } from "#shared/protocol/intent";
import type { ProfileSentences } from "./load.js";
import { parseIni } from "./parse-ini.js";
import { type Expression, type IntentTemplates, type SentenceSet, sequence } from "./syntax.js";

/** What a running hub adds to the sentences of its profile. */
export interface Additions {
  /** From the integrations. Their slots need names of their own. */
  sets: SentenceSet[];
  /** In the place of the profile's slots of the same name. */
  slots: Map<string, Expression>;
}

/** The profile's sentences come first, so they win where others have the same words. */
export function withAdditions(
  own: ProfileSentences,
  additions?: Additions,
): { set: SentenceSet; isEnabled(intent: string): boolean } {
  const intents = new Map(own.intents);
  const slots = new Map(own.slots);
  const lists = new Map(own.lists);
  const isListed = (name: string): boolean => own.whitelist?.has(name) ?? true;
  const added = new Set<string>();
  for (const set of additions?.sets ?? []) {
    for (const [name, values] of set.slots) slots.set(name, values);
    for (const [key, values] of set.lists ?? []) lists.set(key, values);
    for (const [name, intent] of set.intents) {
      const earlier = intents.get(name);
      const kept = earlier && (isListed(name) || added.has(name)) ? earlier.sentences : [];
      const rules = new Map([...intent.rules, ...(earlier?.rules ?? [])]);
      intents.set(name, { place: (earlier ?? intent).place, rules, sentences: [...kept, ...intent.sentences] });
      added.add(name);
    }
  }
  for (const [name, values] of additions?.slots ?? []) slots.set(name, values);
  return { set: { intents, slots, lists }, isEnabled: (name) => isListed(name) || added.has(name) };
}

/** A text as plain words, whatever brackets or signs it holds. Undefined if it has nothing to say. */
export function literal(text: string, place: Place): Expression | undefined {
  const words = text
    .split(/\s+/)
    .filter(Boolean)
    .map((written) => ({ kind: "word" as const, heard: heardWords(written), written, place }));
  return words.some(({ heard }) => heard.length > 0) ? sequence(words) : undefined;
}

export function withValue(item: Expression, value: SlotValue): Expression {
  return { kind: "marked", item, mark: { value } };
}

export function withSlots(item: Expression, slots: Record<string, SlotValue>): Expression {
  return Object.keys(slots).length > 0 ? { kind: "marked", item, mark: { slots } } : item;
}

export function tagged(item: Expression, tag: string, source?: string): Expression {
  return { kind: "marked", item, mark: { tag, source } };
}

/** Sentences that Earshot brings along, written as a sentences.ini. */
export function shippedSentences(file: string, text: string, slots = new Map<string, Expression>()): SentenceSet {
  const intents = new Map<string, IntentTemplates>();
  const faults: Fault[] = [];
  parseIni(contentLines(file, text), intents, { nestingLimit: 100, replaceNumbers: true }, faults);
  if (faults.length > 0) throw new ProfileError(faults);
  return { intents, slots };
}
