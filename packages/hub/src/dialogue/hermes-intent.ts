import type { Entity, Intent } from "#shared/intent";
import type { HeardWord, Transcript } from "#shared/transcript";
import { spanOfWords } from "#shared/words";
import type { Session } from "./sessions.js";

interface AsrToken {
  value: string;
  confidence: number;
  rangeStart: number;
  rangeEnd: number;
  time: { start: number; end: number };
}

export function asrTokens(words: readonly HeardWord[]): AsrToken[] {
  const text = words.map(({ word }) => word);
  return words.map(({ word, confidence, start, end }, index) => {
    const [rangeStart, rangeEnd] = spanOfWords(text, index, index + 1);
    return { value: word, confidence, rangeStart, rangeEnd, time: { start, end } };
  });
}

/** The payload of hermes/intent/<Name>, with every key that Rhasspy writes. */
export function hermesIntent(intent: Intent, transcript: Transcript, session: Session, id: string): object {
  const tokens = asrTokens(transcript.words);
  return {
    input: intent.text,
    rawInput: intent.raw_text,
    intent: { intentName: intent.intent.name, confidenceScore: intent.intent.confidence },
    slots: intent.entities.map((entity) => hermesSlot(entity, tokens)),
    id,
    ...session,
    customData: session.wakewordId,
    asrTokens: [tokens],
    asrConfidence: transcript.confidence,
    lang: null,
  };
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
