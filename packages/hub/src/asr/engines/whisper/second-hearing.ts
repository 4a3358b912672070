import type { Language } from "#shared/language/language";
import type { EncodedSpeech } from "./encoded-speech.js";
import type { Misspellings } from "./misspellings.js";
import { exampleTokens } from "./prompt.js";
import type { Tokenizer } from "./tokenizer.js";
import type { UtteranceVerifier, Verdict } from "./utterance-verifier.js";

export interface HearingParts {
  language: Language;
  tokenizer: Tokenizer;
  verifier: UtteranceVerifier;
  misspellings: Misspellings;
  /** Searches the sentences, with the usual prompt unless another is given. */
  search(encoded: EncodedSpeech, prompt?: number[]): Promise<Verdict>;
}

/** In a language that Whisper spells badly, a rejection may be a misspelling, and a match a copy of the prompt. */
export async function secondHearing(encoded: EncodedSpeech, first: Verdict, parts: HearingParts): Promise<Verdict> {
  if (parts.language.isWellSpelled || first.transcript.rejection === "negated") return first;
  const verdict = first.transcript.rejection ? await retried(encoded, first, parts) : first;
  if (verdict.transcript.rejection) return first;
  if (!verdict.doubtfulWords?.length) return verdict;
  const whole = encoded.withoutOtherTalk() ?? encoded;
  const { free } = await whole.search([]);
  const unprompted = parts.verifier.decide([], free && { ...free, unprompted: [] }, whole.speech, whole.offset);
  return parts.misspellings.contradicts(unprompted, verdict) ? unprompted : verdict;
}

/**
 * Each word costs so much that a text tends to break off where other talk may have begun, so one try reads to the end.
 * The next is prompted with the sentence that the text sounds like, for which the first prompt may have had no room.
 */
async function retried(encoded: EncodedSpeech, rejected: Verdict, parts: HearingParts): Promise<Verdict> {
  const whole = encoded.withoutOtherTalk();
  const verdict = whole ? await parts.search(whole) : rejected;
  const meant = verdict.transcript.rejection && parts.misspellings.meantBy(verdict);
  return meant ? parts.search(whole ?? encoded, exampleTokens(meant, parts.tokenizer, parts.language)) : verdict;
}
