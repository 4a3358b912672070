import type { Intent } from "#shared/protocol/intent";
import { heardText, type RejectionReason, type Transcript } from "#shared/protocol/transcript";
import { thresholdFor } from "../asr/transcriber.js";
import type { TrainedSentences } from "../profile/training.js";
import { recognizeText } from "../sentences/recognize.js";

export type Outcome =
  | { transcript: Transcript; intent: Intent; rejection?: undefined }
  | { transcript: Transcript; intent?: undefined; rejection: RejectionReason };

export interface Setting {
  trained: TrainedSentences;
  intents: readonly string[];
  /** Where it was said. */
  room?: string;
}

/** The intent of a text, whose name is empty if there is none. It throws if a converter fails. */
export function intentOf(text: string, { trained, intents, room }: Setting): Promise<Intent> {
  const defaults = room === undefined ? {} : { [trained.profile.settings["rooms.slot"]]: room };
  // To the matcher an empty list means all intents, and no intent has an empty name.
  return recognizeText(trained, text, { intents: intents.length > 0 ? intents : [""], defaults });
}

export async function understand(transcript: Transcript, setting: Setting): Promise<Outcome> {
  if (transcript.rejection) return { transcript, rejection: transcript.rejection };
  const intent = await intentOf(heardText(transcript), setting);
  if (!intent.intent.name) return { transcript, rejection: "no-match" };
  const confidence = intent.intent.confidence * transcript.confidence;
  // After a second try, words may have been dropped, and the decoder's own check has not been made.
  if (confidence < thresholdFor(intent.intent.name, setting.trained.profile.settings))
    return { transcript: { ...transcript, confidence }, rejection: "low-confidence" };
  return { transcript, intent: { ...intent, intent: { ...intent.intent, confidence } } };
}
