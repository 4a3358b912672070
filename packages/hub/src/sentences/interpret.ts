import { joinWords, spanOfWords } from "#shared/language/words";
import type { Entity, Intent, SlotValue } from "#shared/protocol/intent";
import type { Convert } from "./converters.js";
import type { SentencePath } from "./match.js";
import type { Mark } from "./syntax.js";
import { partOf, timeValue } from "./times/values.js";

/** A tagged part of a sentence. `first` and `last` index the tokens, and the other two the heard words. */
interface Tagged {
  tag: string;
  source: string;
  value: SlotValue;
  first: number;
  last: number;
  firstHeard: number;
  lastHeard: number;
}

export type Meaning = Omit<Intent, "recognize_seconds">;

export function tokenText(token: SlotValue): string {
  return typeof token === "string" ? token : JSON.stringify(token);
}

/** Builds the intent of a matched path, by applying its substitutions, converters and tags. */
export async function interpret({ intent, arcs }: SentencePath, convert: Convert): Promise<Meaning> {
  const heard: string[] = [];
  const tokens: SlotValue[] = [];
  const tagged: Tagged[] = [];
  const unspoken: Record<string, SlotValue> = {};
  const open: { first: number; firstHeard: number; firstTagged: number }[] = [];
  for (const arc of arcs) {
    const { step } = arc;
    if (arc.heard !== undefined) heard.push(arc.heard);
    if (step?.kind === "word") tokens.push(step.amount ?? step.written);
    if (step?.kind === "open")
      open.push({ first: tokens.length, firstHeard: heard.length, firstTagged: tagged.length });
    const opened = step?.kind === "close" && open.pop();
    if (!opened) continue;
    const { first, firstHeard, firstTagged } = opened;
    const before = tokens.splice(first);
    const after = await rewrite(before, step.mark, convert);
    tokens.push(...after);
    if (step.mark.replacement || after.length !== before.length) {
      for (const inner of tagged.slice(firstTagged)) Object.assign(inner, { first, last: tokens.length });
    }
    Object.assign(unspoken, step.mark.slots);
    const { tag, source } = step.mark;
    if (tag !== undefined && (after.length > 0 || heard.length > firstHeard)) {
      const value = after.length === 1 ? after[0] : joinWords(after.map(tokenText));
      tagged.push({
        tag,
        source: source ?? tag,
        value,
        first,
        last: tokens.length,
        firstHeard,
        lastHeard: heard.length,
      });
    }
  }
  const written = tokens.map(tokenText);
  return {
    text: joinWords(written),
    tokens,
    raw_text: joinWords(heard),
    raw_tokens: heard,
    intent: { name: intent, confidence: 1 },
    slots: { ...unspoken, ...Object.fromEntries(tagged.map(({ tag, value }) => [tag, value])) },
    entities: tagged.map((part) => toEntity(part, written, heard)),
  };
}

async function rewrite(tokens: SlotValue[], mark: Mark, convert: Convert): Promise<SlotValue[]> {
  if (mark.isNumber) return [tokens.reduce((sum: number, amount) => sum + Number(amount), 0)];
  let result: SlotValue[] = mark.value === undefined ? (mark.replacement ?? tokens) : [mark.value];
  if (mark.timePart) result = [partOf(mark.timePart, result)];
  if (mark.timeReading) result = [timeValue(result, mark.timeReading)];
  for (const converter of mark.converters ?? []) {
    if (result.length > 0) result = await convert(converter, result);
  }
  return result;
}

function toEntity(part: Tagged, written: string[], heard: string[]): Entity {
  const [start, end] = spanOfWords(written, part.first, part.last);
  const [raw_start, raw_end] = spanOfWords(heard, part.firstHeard, part.lastHeard);
  const raw_value = joinWords(heard.slice(part.firstHeard, part.lastHeard));
  return { entity: part.tag, value: part.value, raw_value, source: part.source, start, end, raw_start, raw_end };
}
