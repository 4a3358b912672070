import { heardWords } from "#shared/language/words";
import type { SlotValue } from "#shared/protocol/intent";
import { tagged, withSlots } from "./builders.js";
import { choice, type Expression, type ListUse, type ListValue, sequence } from "./syntax.js";

/** Letters that touch a list, as in "{who}'s". They are heard as a part of the value's word, but are not in its slot. */
export interface Affixes {
  prefix?: string;
  suffix?: string;
}

export type AffixedListUse = ListUse & Affixes;

/** A condition is a value, a list of values, null for any, or {value, slot}. */
export function conditionOf(written: SlotValue): { allowed?: SlotValue[]; slot?: SlotValue } {
  const isLong = typeof written === "object" && written !== null && !Array.isArray(written);
  const { value = null, slot } = isLong ? written : { value: written, slot: undefined };
  return { allowed: value === null ? undefined : [value].flat(), slot };
}

/** The slot that a required key of the context is copied to, if any. */
export function slotFromContext(key: string, condition: SlotValue): string | undefined {
  const { slot } = conditionOf(condition);
  return slot ? (typeof slot === "string" ? slot : key) : undefined;
}

/** Undefined if the condition names no value. */
function isAmong(own: SlotValue, condition: SlotValue): boolean | undefined {
  const values = conditionOf(own).allowed ?? [];
  return conditionOf(condition).allowed?.some((value) => values.includes(value));
}

/** The values of a list whose context a sentence allows. A required key that a value lacks must come from another list. */
export function chooseFrom(values: ListValue[], use: AffixedListUse): Expression {
  const { name, tag, requires, excludes, prefix, suffix } = use;
  const groups = new Map<string, Expression[]>();
  for (const { item, context = {}, slots } of values) {
    const [required, excluded] = [requires, excludes].map((conditions) =>
      Object.entries(conditions).filter(([key]) => Object.hasOwn(context, key)),
    );
    if (!required.every(([key, condition]) => isAmong(context[key], condition) ?? context[key] !== null)) continue;
    if (excluded.some(([key, condition]) => isAmong(context[key], condition))) continue;
    const copied = required.flatMap(([key, condition]) => {
      const slot = slotFromContext(key, condition);
      return slot ? [[slot, context[key]]] : [];
    });
    const key = JSON.stringify({ ...slots, ...Object.fromEntries(copied) });
    const group = groups.get(key) ?? [];
    const prefixed = prefix ? withAffix(item, 0, (word) => prefix + word) : item;
    group.push(suffix ? withAffix(prefixed, -1, (word) => word + suffix) : prefixed);
    groups.set(key, group);
  }
  const options = [...groups].map(([slots, items]) => {
    const item: Expression = { kind: "choice", options: items };
    return withSlots(tag ? tagged(item, tag, name) : item, JSON.parse(slots));
  });
  return { kind: "choice", options };
}

/** Changes how the first (0) or last (-1) word of each reading is heard. A reading without such a word is dropped. */
function withAffix(part: Expression, side: 0 | -1, change: (word: string) => string): Expression {
  if (part.kind === "marked") return { ...part, item: withAffix(part.item, side, change) };
  if (part.kind === "choice") return choice(part.options.map((option) => withAffix(option, side, change)));
  if (part.kind === "word" && part.heard.length > 0)
    return { ...part, heard: part.heard.toSpliced(side, 1, ...heardWords(change(part.heard.at(side) ?? ""))) };
  const edge = part.kind === "sequence" && part.items.at(side);
  if (!edge) return choice([]);
  const changed = sequence(part.items.with(side, withAffix(edge, side, change)));
  return canBeSilent(edge)
    ? choice([changed, withAffix(sequence(part.items.toSpliced(side, 1)), side, change)])
    : changed;
}

function canBeSilent(part: Expression): boolean {
  if (part.kind === "sequence") return part.items.every(canBeSilent);
  if (part.kind === "choice") return part.options.some(canBeSilent);
  return part.kind === "word" && part.heard.length === 0;
}
