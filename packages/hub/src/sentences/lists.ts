import type { SlotValue } from "#shared/protocol/intent";
import { tagged, withSlots } from "./builders.js";
import type { Expression, ListUse, ListValue } from "./syntax.js";

/** A condition is a value, a list of values, null for any, or {value, slot}. */
function conditionOf(written: SlotValue): { allowed: SlotValue[]; slot?: SlotValue } {
  const isLong = typeof written === "object" && written !== null && !Array.isArray(written);
  const { value = null, slot } = isLong ? written : { value: written, slot: undefined };
  return { allowed: value === null ? [] : [value].flat(), slot };
}

function isAmong(own: SlotValue | undefined, written: SlotValue): boolean {
  const { allowed } = conditionOf(written);
  return own !== undefined && (allowed.length === 0 || [own].flat().some((value) => allowed.includes(value)));
}

/** The values of a list whose context a sentence allows. A required key that no value has is meant for another list. */
export function chooseFrom(values: ListValue[], { name, tag, requires, excludes }: ListUse): Expression {
  const required = Object.entries(requires).filter(([key]) => values.some(({ context }) => context && key in context));
  const groups = new Map<string, Expression[]>();
  for (const { item, context = {}, slots } of values) {
    if (!required.every(([key, condition]) => isAmong(context[key] ?? undefined, condition))) continue;
    if (Object.entries(excludes).some(([key, condition]) => isAmong(context[key] ?? undefined, condition))) continue;
    const copied = required.flatMap(([key, condition]) => {
      const { slot } = conditionOf(condition);
      return slot ? [[slot === true ? key : slot, context[key]]] : [];
    });
    const key = JSON.stringify({ ...slots, ...Object.fromEntries(copied) });
    const group = groups.get(key) ?? [];
    group.push(item);
    groups.set(key, group);
  }
  const options = [...groups].map(([slots, items]) => {
    const item: Expression = { kind: "choice", options: items };
    return withSlots(tag ? tagged(item, tag, name) : item, JSON.parse(slots));
  });
  return { kind: "choice", options };
}
