import { z } from "zod";
import { ProfileError } from "#shared/base/errors";
import { Lexicon } from "#shared/language/pronunciation/lexicon";
import { modelFor, RESPELLING_CURE, whyNoPronunciations } from "#shared/sphinx/model-files";
import { examplesOf } from "../../sentences/examples.js";
import { pronounce } from "../../tts/speak.js";
import { refuse } from "../errors.js";
import { ProfileFiles } from "../profile-files.js";
import { type Api, jsonOf, queryOf, wavResponse } from "../requests.js";
import type { Uses } from "../services.js";
import { vocabularyView } from "../views.js";

const sound = z.string().trim().min(1).max(200);

/** Sample sentences, and how words are said. */
export function wordRoutes(api: Api, parts: Uses<"settings" | "log" | "vocabulary">): void {
  const { settings, vocabulary } = parts;
  const files = new ProfileFiles(parts);

  /** `written` is phones, or else known words that sound the same. */
  const phonesOf = (written: string): string => {
    const { profile } = vocabulary.trained;
    const reason = whyNoPronunciations(profile);
    if (reason) refuse("bad-input", `Pronunciations have no effect: ${reason}. ${RESPELLING_CURE}.`);
    const lexicon = new Lexicon(profile, modelFor(profile), []);
    const parts = written.split(/\s+/);
    try {
      return lexicon.checkPhones(parts);
    } catch {
      const known = (part: string): string =>
        lexicon.lookUpOrGuess(part, 0)[0] ??
        refuse("bad-input", `"${part}" is not in the dictionary. Write known words, or only phones.`);
      return parts.map(known).join(" ");
    }
  };

  api.get("/api/examples", async (c) => {
    const { count } = queryOf(c, { count: z.coerce.number().int().min(1).max(100).default(10) });
    const { trained, usualIntents } = vocabulary;
    const examples = examplesOf(trained, Math.random, usualIntents);
    const found = [];
    while (usualIntents.length > 0 && found.length < count) found.push((await examples.next()).value);
    return c.json(found);
  });

  api.post("/api/pronounce", async (c) => {
    const { sounds_like } = await jsonOf(c, settings, z.object({ sounds_like: sound }));
    return wavResponse(c, await pronounce(phonesOf(sounds_like), settings));
  });

  api.post("/api/words", async (c) => {
    const word = z.string().regex(/^[^\s#;]\S{0,99}$/, "must be one word");
    const entry = await jsonOf(c, settings, z.object({ word, sounds_like: sound }));
    const name = files.nameOf("training.custom-words-file");
    const lines = [files.read(name)?.text.trimEnd(), `${entry.word} ${phonesOf(entry.sounds_like)}`];
    files.write(name, `${lines.filter(Boolean).join("\n")}\n`);
    await vocabulary.reload().catch((error) => error instanceof ProfileError || Promise.reject(error));
    return c.json(vocabularyView(parts));
  });
}
