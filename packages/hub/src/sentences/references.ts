import { type Expression, type SentenceSet, slotKey, visit } from "./syntax.js";

export type Reference = Extract<Expression, { kind: "rule" | "slot" }>;

/** What a reference stands for. */
export interface Target {
  label: string;
  /** Targets with the same key match the same words. */
  key: string;
  body: Expression;
  /** The intent in which the body's own rules are looked up. */
  intent: string;
}

/** Every intent has the rules of this section, as in any ini file that Python reads. */
export const SHARED_SECTION = "DEFAULT";

const known = new WeakMap<Expression, Reference[]>();

/** The rules and slots that a template names. */
export function referencesIn(template: Expression): Reference[] {
  const references = known.get(template) ?? [];
  if (!known.has(template))
    visit(template, (part) => (part.kind === "rule" || part.kind === "slot") && references.push(part));
  known.set(template, references);
  return references;
}

export function splitRuleName(name: string, from: string): [intent: string, rule: string] {
  const dot = name.lastIndexOf(".");
  return dot < 0 ? [from, name] : [name.slice(0, dot), name.slice(dot + 1)];
}

/** Looks up a reference that stands in the intent `from`. */
export function targetOf(reference: Reference, from: string, { intents, slots }: SentenceSet): Target | undefined {
  if (reference.kind === "slot") {
    const body = slots.get(slotKey(reference));
    if (!body) return undefined;
    // A value may name a rule of the intent that uses the slot. Other slots are the same in every intent.
    const intent = referencesIn(body).length > 0 ? from : "";
    const label = `$${slotKey(reference)}`;
    return { label, key: `${label} ${intent}`, body, intent };
  }
  const [intent, name] = splitRuleName(reference.name, from);
  const own = intents.get(intent);
  const body = own && (own.rules.get(name) ?? intents.get(SHARED_SECTION)?.rules.get(name));
  const label = `<${intent}.${name}>`;
  return body && { label, key: label, body, intent };
}
