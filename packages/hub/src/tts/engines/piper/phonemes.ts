import pLimit from "p-limit";
import { SynthesisError } from "#shared/base/errors";
import { findProgram } from "#shared/base/program";
import type { Settings } from "#shared/settings/schema";
import { espeakPhonemes } from "../espeak.js";
import { flitePhonemes, hasFlitePhonemes } from "./flite-phonemes.js";
import type { VoiceConfig } from "./voices.js";

const [PAD, START, END] = ["_", "^", "$"];
const CLAUSE_END = /(?<=[,;:]["'»”)]*) |(?<=\s[–—]) /u;
const PROGRAMS_AT_ONCE = 4;

/** What turns a voice's text into phonemes. Throws if that needs espeak-ng, and there is none. */
export function phonemizerFor({ phoneme_type, espeak }: VoiceConfig): "text" | "espeak" | "flite" {
  if (phoneme_type === "text") return "text";
  if (findProgram("espeak-ng")) return "espeak";
  if (hasFlitePhonemes(espeak.voice)) return "flite";
  throw new SynthesisError(
    `A Piper voice in the language "${espeak.voice}" needs espeak-ng. Install Debian's espeak-ng.`,
  );
}

/** One sentence in IPA, as the voices were trained on it: each clause ends in its punctuation. */
export async function phonemesOf(sentence: string, config: VoiceConfig, settings: Settings): Promise<string> {
  const phonemizer = phonemizerFor(config);
  if (phonemizer === "text") return sentence;
  const { voice } = config.espeak;
  const clauses = sentence.split(CLAUSE_END);
  // espeak-ng prints no punctuation, and breaks its lines where it likes. So it is given one clause at a time.
  const spoken = await (phonemizer === "espeak"
    ? pLimit(PROGRAMS_AT_ONCE).map(clauses, (clause) => espeakPhonemes(clause, voice, settings))
    : flitePhonemes(clauses, voice, settings));
  return spoken.map((phonemes, index) => phonemes && phonemes + punctuationOf(clauses[index])).join("");
}

function punctuationOf(clause: string): string {
  const mark = /([,;:.!?])[.!?]*["'»”)\s]*$/u.exec(clause)?.[1] ?? (/\s[–—]$/.test(clause) ? ";" : "");
  return /[,;:]/.test(mark) ? `${mark} ` : mark;
}

/** The network's input. A symbol that the voice does not know is left out. */
export function phonemeIds(phonemes: string, { phoneme_id_map: ids, vowel_clusters }: VoiceConfig): number[] {
  const clusters = (vowel_clusters ?? []).map((vowels) => vowels.join("")).filter(Boolean);
  clusters.sort((a, b) => b.length - a.length);
  const symbols: string[] = [];
  for (let rest = phonemes.normalize("NFD"); rest !== ""; ) {
    const symbol = clusters.find((cluster) => rest.startsWith(cluster)) ?? [...rest][0];
    if (symbol in ids) symbols.push(symbol);
    rest = rest.slice(symbol.length);
  }
  if (symbols.length === 0) return [];
  return [...[START, ...symbols].flatMap((symbol) => [symbol, PAD]), END].flatMap((symbol) => ids[symbol] ?? []);
}
