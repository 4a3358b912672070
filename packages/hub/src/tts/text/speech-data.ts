import { z } from "zod";
import { baseLanguage, readLanguageData } from "#shared/language/language-files";

const SAMPLE_YEAR = 2001;

/** The shape of a language's speech.yml. The English file explains each key. */
function shapeFor(language: string) {
  const months = Array.from({ length: 12 }, (_, month) =>
    new Date(SAMPLE_YEAR, month).toLocaleDateString(language, { month: "long" }),
  );
  const pattern = z.string().transform((source, context) => {
    try {
      return new RegExp(source.replaceAll("{month}", `(?:${months.join("|")})`), "gu");
    } catch {
      context.addIssue("is not a regular expression");
      return z.NEVER;
    }
  });
  const rules = z.array(z.tuple([pattern, z.string()])).default([]);
  const units = z.record(z.string(), z.tuple([z.string(), z.string()])).default({});
  return z.strictObject({
    voice: z.string().optional(),
    before: rules,
    times: rules,
    range: z.string().default(","),
    units,
    currencies: units,
    spelled: z.array(z.string()).default([]),
    letters: z.record(z.string(), z.string()).default({}),
    after: rules,
  });
}

export type SpeechData = z.output<ReturnType<typeof shapeFor>>;

const loaded = new Map<string, SpeechData | undefined>();

/** How a language is spoken, if Earshot has that data. */
export function speechDataFor(code: string): SpeechData | undefined {
  const language = baseLanguage(code);
  if (!/^[a-z]{2,3}$/.test(language)) return undefined;
  if (!loaded.has(language)) loaded.set(language, readLanguageData(language, "speech.yml", shapeFor(language)));
  return loaded.get(language);
}
