import type { Intent } from "#shared/protocol/intent";
import { heardText, type RejectionReason, type Transcript } from "#shared/protocol/transcript";
import { thresholdFor } from "../asr/transcriber.js";
import { recognizeText } from "../sentences/recognize.js";
import type { TrainedSentences } from "../sentences/trained.js";

export type Outcome =
  | { transcript: Transcript; intent: Intent; rejection?: undefined }
  | { transcript: Transcript; intent?: undefined; rejection: RejectionReason };

export interface MatchContext {
  trained: TrainedSentences;
  intents: readonly string[];
  /** Where the command was spoken. */
  room?: string;
  /** It answers a question, so it may be a sentence that is only a wildcard. */
  isAnswer?: boolean;
}

/** The intent of a text, whose name is empty if there is none. It throws if a converter fails. */
export function intentOf(text: string, { trained, intents, room, isAnswer = false }: MatchContext): Promise<Intent> {
  const defaults = room === undefined ? {} : { [trained.profile.settings["rooms.slot"]]: room };
  // To the matcher an empty list means all intents, and no intent has an empty name.
  return recognizeText(trained, text, {
    intents: intents.length > 0 ? intents : [""],
    defaults,
    isAnswer,
    drop: "courtesy",
  });
}

/** Matches a transcript against the sentences, and holds the result to its threshold. */
export async function understand(transcript: Transcript, context: MatchContext): Promise<Outcome> {
  if (transcript.rejection) return { transcript, rejection: transcript.rejection };
  const intent = await intentOf(heardText(transcript), context);
  if (!intent.intent.name) return { transcript, rejection: "no-match" };
  const confidence = intent.intent.confidence * transcript.confidence;
  // The decoder checks the threshold too, but not for a transcript of the open fallback engine.
  if (confidence < thresholdFor(intent.intent.name, context.trained.profile.settings))
    return { transcript: { ...transcript, confidence }, rejection: "low-confidence" };
  return { transcript, intent: { ...intent, intent: { ...intent.intent, confidence } } };
}
