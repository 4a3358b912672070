import { spanOfWords } from "#shared/language/words";
import type { Entity, Intent, SlotValue } from "#shared/protocol/intent";
import type { HeardWord } from "#shared/protocol/transcript";

interface AsrToken {
  value: string;
  confidence: number;
  rangeStart: number;
  rangeEnd: number;
  time: { start: number; end: number } | null;
}

export function asrTokens(words: readonly (Partial<HeardWord> & Pick<HeardWord, "word" | "confidence">)[]): AsrToken[] {
  const text = words.map(({ word }) => word);
  return words.map(({ word, confidence, start, end }, index) => {
    const [rangeStart, rangeEnd] = spanOfWords(text, index, index + 1);
    const time = start === undefined || end === undefined ? null : { start, end };
    return { value: word, confidence, rangeStart, rangeEnd, time };
  });
}

/** What a Hermes intent says about where it came from. */
export interface HermesOrigin {
  siteId: string;
  id?: string | number;
  sessionId?: string;
  wakewordId?: string;
  lang?: string;
  customData?: unknown;
  customEntities?: Record<string, SlotValue>;
  asrConfidence?: number;
}

/** The payload of hermes/intent/<Name>, with every key that Rhasspy writes. Typed text has no `words`. */
export function hermesIntent(
  intent: Intent,
  origin: HermesOrigin,
  words?: readonly HeardWord[],
): Record<string, unknown> {
  const tokens = words ? asrTokens(words) : asrTokens(intent.raw_tokens.map((word) => ({ word, confidence: 1 })));
  const unspoken = Object.entries({ ...origin.customEntities, ...intent.slots }).filter(
    ([name]) => !intent.entities.some(({ entity }) => entity === name),
  );
  const {
    siteId,
    id = null,
    sessionId = null,
    wakewordId = null,
    lang = null,
    customData = null,
    asrConfidence = null,
  } = origin;
  return {
    input: intent.text,
    rawInput: intent.raw_text,
    intent: { intentName: intent.intent.name, confidenceScore: intent.intent.confidence },
    slots: [...intent.entities.map((entity) => hermesSlot(entity, tokens)), ...unspoken.map(unspokenSlot)],
    asrTokens: [tokens],
    ...{ siteId, id, sessionId, wakewordId, lang, customData, asrConfidence },
  };
}

function unspokenSlot([name, value]: [string, SlotValue]): object {
  return { entity: name, slotName: name, value: { kind: "Unknown", value }, rawValue: "", confidence: 1, range: null };
}

function hermesSlot(entity: Entity, tokens: AsrToken[]): object {
  const own = tokens.filter(({ rangeStart, rangeEnd }) => rangeStart >= entity.raw_start && rangeEnd <= entity.raw_end);
  return {
    entity: entity.source,
    slotName: entity.entity,
    value: { kind: typeof entity.value === "number" ? "Number" : "Unknown", value: entity.value },
    rawValue: entity.raw_value,
    confidence: Math.min(1, ...own.map(({ confidence }) => confidence)),
    range: { start: entity.start, end: entity.end, rawStart: entity.raw_start, rawEnd: entity.raw_end },
  };
}
