import { z } from "zod";
import { ModelError } from "#shared/base/errors";
import { namesOf } from "#shared/language/language-codes";
import { OTHER_PUNCTUATION } from "#shared/language/words";
import { readModelFile, readModelJson, type WhisperConfig, type WhisperModel } from "./checkpoint.js";

const tokenizerShape = z.object({
  model: z.object({ vocab: z.custom<Record<string, number>>((vocab) => typeof vocab === "object" && vocab !== null) }),
  added_tokens: z.array(z.object({ id: z.int(), content: z.string() })),
});

const PIECES = /'s|'t|'re|'ve|'m|'ll|'d| ?\p{L}+| ?\p{N}+| ?[^\s\p{L}\p{N}]+|\s+(?!\S)|\s+/gu;

/** The vocabulary writes each unprintable byte as a letter from U+0100 on, in this order. */
const UNPRINTABLE = [...Array(256).keys()].filter((byte) => byte <= 32 || (byte >= 127 && byte <= 160) || byte === 173);

const PUNCTUATION_BYTES = new Set([...OTHER_PUNCTUATION].map((sign) => Buffer.from(sign).toString("latin1")));

/**
 * Whisper's byte-pair tokenizer. A token may end inside a UTF-8 character, so tokens are kept as latin1 byte strings.
 */
export class Tokenizer {
  /** The bytes of each token of text. The special tokens follow them. */
  readonly bytes: string[] = [];
  readonly end: number;
  private readonly ids = new Map<string, number>();
  private readonly special: Map<string, number>;

  constructor(
    model: WhisperModel,
    private readonly config: WhisperConfig,
  ) {
    const { model: pairs, added_tokens } = readModelJson(model, "tokenizer.json", tokenizerShape);
    this.special = new Map(added_tokens.map(({ content, id }) => [content, id]));
    this.end = readModelFile(model, "tokenizer.json", () => {
      if (this.special.get("<|notimestamps|>") !== config.no_timestamps_token_id)
        throw new ModelError("it is of another model than generation_config.json");
      return this.specialToken("endoftext");
    });
    for (const written in pairs.vocab) {
      const id = pairs.vocab[written];
      if (id >= this.end) continue;
      this.bytes[id] = written.replace(/[\u0100-\u0143]/g, (letter) =>
        String.fromCharCode(UNPRINTABLE[letter.charCodeAt(0) - 256]),
      );
      this.ids.set(this.bytes[id], id);
    }
  }

  /** The decoder's initial tokens: the prompt as previous text, then the language and task. */
  opening(language: string, prompt: readonly number[]): number[] {
    const code = namesOf(language).find((name) => this.special.has(`<|${name}|>`)) ?? language;
    const task = this.config.lang_to_id ? [code, "transcribe"] : [];
    const start = ["startoftranscript", ...task, "notimestamps"].map((name) => this.specialToken(name));
    return prompt.length > 0 ? [this.specialToken("startofprev"), ...prompt, ...start] : start;
  }

  encode(text: string): number[] {
    return (text.match(PIECES) ?? []).flatMap((piece) => this.merge([...Buffer.from(piece).toString("latin1")]));
  }

  /** Whether a token has letters or digits, and not only punctuation. */
  isWord(token: number): boolean {
    return /[a-z\d\x80-\xff]/i.test(this.bytes[token] ?? "") && !PUNCTUATION_BYTES.has(this.bytes[token].trimStart());
  }

  decode(tokens: readonly number[]): string {
    return Buffer.from(tokens.map((token) => this.bytes[token] ?? "").join(""), "latin1").toString();
  }

  /** Tokens are numbered in the order in which they were merged, so the lowest number is the next merge. */
  private merge(parts: string[]): number[] {
    for (;;) {
      const ranks = parts.slice(1).map((part, at) => this.ids.get(parts[at] + part) ?? Number.POSITIVE_INFINITY);
      const best = Math.min(...ranks);
      if (best === Number.POSITIVE_INFINITY) return parts.flatMap((part) => this.ids.get(part) ?? []);
      parts.splice(ranks.indexOf(best), 2, this.bytes[best]);
    }
  }

  private specialToken(name: string): number {
    const id = this.special.get(`<|${name}|>`);
    if (id === undefined) throw new ModelError(`it has no token <|${name}|>`);
    return id;
  }
}
