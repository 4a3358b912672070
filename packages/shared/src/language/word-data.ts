import { z } from "zod";

const words = z.array(z.string()).default([]);
const table = <Value extends z.ZodType>(value: Value) => z.record(z.string(), value).default({});
const pattern = z.string().transform((source, context) => {
  try {
    return new RegExp(source, "gu");
  } catch {
    context.addIssue("is not a regular expression");
    return z.NEVER;
  }
});
const rewrites = z.array(z.tuple([pattern, z.string()])).default([]);

export const numberData = z.strictObject({
  styles: z.array(z.looseObject({})).default([{}]),
  corrections: rewrites,
  variants: rewrites,
  joiner: z.string().optional(),
  oh: z.string().optional(),
  half: z.string().optional(),
  "ordinal-endings": words,
  ordinals: table(z.string()),
});

/** The shape of a language's words.yml. The English file explains each key. */
export const wordData = z.strictObject({
  model: z.string().optional(),
  "well-spelled": z.boolean().default(false),
  numbers: numberData.prefault({}),
  capitals: rewrites,
  digraphs: table(z.string()),
  split: rewrites,
  symbols: table(z.string()),
  spellings: table(words),
  contractions: table(z.string()),
  courtesy: z.strictObject({ before: words, after: words, within: words, hesitations: words }).prefault({}),
  negations: table(words),
  questions: words,
  delays: words,
  pivots: words,
  qualifiers: words,
  articles: words,
  answers: z.strictObject({ Yes: words, No: words }).prefault({}),
  something: z.string().default("xyz"),
  stops: words,
  sounds: rewrites,
  phones: z
    .strictObject({ sounds: table(z.string()), possessive: rewrites, accents: rewrites, words: table(words) })
    .prefault({}),
});

export type WordData = z.infer<typeof wordData>;
