import type { Intent } from "#shared/protocol/intent";
import { heardText, type Transcript } from "#shared/protocol/transcript";
import type { SpeechService } from "../asr/service.js";
import { intentOf, type MatchContext, type Outcome } from "./understanding.js";

/** Below this, an open transcript is mostly made up from noise or distant talk. */
const LEAST_CONFIDENCE = 0.5;

/**
 * What was said, if it is none of the sentences. Undefined for a sentence that was refused, whose text would get
 * around its threshold, and if there is no engine for open speech.
 */
export async function unmatchedSpeech(
  { rejection }: Outcome,
  samples: Int16Array,
  asr: Pick<SpeechService, "transcribeOpen">,
  { trained }: MatchContext,
): Promise<Transcript | undefined> {
  if (rejection !== "no-match" && rejection !== "low-confidence" && rejection !== "negated") return undefined;
  const open = await asr.transcribeOpen?.(samples);
  if (!open || open.rejection || open.confidence < LEAST_CONFIDENCE) return undefined;
  const { intent } = await intentOf(heardText(open), { trained, intents: [...trained.graph.starts.keys()] });
  return intent.name ? undefined : open;
}

/** The intent that hands such speech to a skill, in its slot `text`. */
export function unmatchedIntent(name: string, transcript: Transcript): Intent {
  const [text, tokens] = [heardText(transcript), transcript.words.map(({ word }) => word)];
  const end = [...text].length;
  return {
    text,
    tokens,
    raw_text: text,
    raw_tokens: tokens,
    intent: { name, confidence: transcript.confidence },
    slots: { text },
    entities: [
      { entity: "text", value: text, raw_value: text, source: "text", start: 0, end, raw_start: 0, raw_end: end },
    ],
    recognize_seconds: 0,
  };
}
