import type { ProfileSentences } from "./load.js";
import type { Expression, SentenceSet } from "./syntax.js";

export { shippedSentences } from "./shipped.js";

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
      const { place, givesWay } = earlier ?? intent;
      intents.set(name, { place, givesWay, rules, sentences: [...kept, ...intent.sentences] });
      added.add(name);
    }
  }
  for (const [name, values] of additions?.slots ?? []) slots.set(name, values);
  return { set: { intents, slots, lists }, isEnabled: (name) => isListed(name) || added.has(name) };
}
