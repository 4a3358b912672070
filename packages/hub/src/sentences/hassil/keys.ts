// The keys of a hassil file, and what to tell the writer of one that has no effect.
import { didYouMean } from "#shared/base/suggest";

const SECTIONS = {
  file: {
    keys: ["language", "intents", "lists", "expansion_rules", "skip_words"],
    where: "at the top level of the file",
  },
  intent: { keys: ["data"], where: 'under an intent\'s name, within "intents:"' },
  block: {
    keys: ["sentences", "slots", "requires_context", "excludes_context", "lists", "expansion_rules"],
    where: 'in an item of an intent\'s "data:", within "intents:"',
  },
  list: { keys: ["values", "range", "wildcard"], where: 'under a list\'s name, within "lists:"' },
  value: { keys: ["in", "out", "context"], where: 'in an item of a list\'s "values:"' },
  // A range's type only describes it, in Home Assistant too.
  range: { keys: ["from", "to", "step", "multiplier", "fractions", "type"], where: 'under a list\'s "range:"' },
  condition: { keys: ["value", "slot"], where: 'under a key of "requires_context:"' },
};

export type Section = keyof typeof SECTIONS;

const REPLIES = "Responses are Jinja templates, which are not used. Let intent_script speak, or set dialogue.replies";
const NUMBERS = "A number is always understood in digits and in words of the profile's language. Remove it";

/** Keys that hassil has, and Earshot does not use. */
const UNUSED = new Map([
  ["responses", REPLIES],
  ["response", REPLIES],
  ["digits", NUMBERS],
  ["words", NUMBERS],
  ["words_language", NUMBERS],
  ["metadata", 'Use "slots:" or "out:" for what the intent should carry'],
  ["settings", "Remove it"],
  ["required_keywords", "Write the keywords into the sentences"],
  ["inferred_domain", 'Write it as "domain:" under "slots:"'],
  ["name_domains", 'Write them as "domain:" under "requires_context:"'],
  ["intent_script", "Move it to Home Assistant's configuration.yaml"],
  ["conversation", 'Move its sentences to "sentences:", in an item of an intent\'s "data:", within "intents:"'],
]);

export function isKeyOf(section: Section, key: string): boolean {
  return SECTIONS[section].keys.includes(key);
}

export function keysOf(section: Section): string {
  return `one of the keys ${SECTIONS[section].keys.join(", ")}`;
}

/** The likely cure for a key that has no effect in a section. `inner` are the keys below it. */
export function cureFor(key: string, section: Section, inner: string[]): string {
  const home = Object.values(SECTIONS).find(({ keys }) => keys.includes(key));
  const known = UNUSED.get(key) ?? (home && `Move it: it belongs ${home.where}`);
  if (known) return known;
  const typo = didYouMean(key, SECTIONS[section].keys);
  if (!typo && inner.some((each) => each === "data" || each === "sentences"))
    return 'If it is an intent, put it directly under "intents:"';
  if (!typo && inner.some((each) => isKeyOf("list", each))) return 'If it is a list, put it directly under "lists:"';
  return `${typo}Check its indentation, or write ${keysOf(section)}`;
}
