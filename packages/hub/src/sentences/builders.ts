// Builds templates from data, such as the names of Home Assistant's entities.
import type { Place } from "#shared/base/errors";
import { heardWords } from "#shared/language/words";
import type { SlotValue } from "#shared/protocol/intent";
import { type Expression, sequence } from "./syntax.js";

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
