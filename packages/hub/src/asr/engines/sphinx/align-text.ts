import { InputError } from "#shared/base/errors";
import type { Log } from "#shared/base/log";
import { languageFor } from "#shared/language/language";
import type { Lexicon } from "#shared/language/pronunciation/lexicon";
import { heardWords } from "#shared/language/words";
import type { Transcript } from "#shared/protocol/transcript";
import type { Profile } from "#shared/settings/profile";
import { transcribeWhole } from "../../endpointer.js";
import type { Grammar } from "../../grammar.js";
import { givenGrammar } from "./given-grammar.js";
import { linearGrammar } from "./network.js";
import { SphinxTranscriber } from "./sphinx-transcriber.js";

/**
 * Forced alignment: finds when each word of a known text is said. A poor fit lowers the confidences, but is accepted.
 */
export async function alignText(
  samples: Int16Array,
  text: string,
  profile: Profile,
  log: Log,
  { lexicon, tuning }: { lexicon?: Lexicon; tuning?: Grammar["tuning"] },
): Promise<Transcript> {
  const words = heardWords(text).flatMap(languageFor(profile.settings["language.code"]).split);
  if (words.length === 0) throw new InputError("There are no words to align.");
  const grammar = { ...givenGrammar(linearGrammar(words), "text", profile, log, lexicon), tuning };
  const transcriber = await SphinxTranscriber.create(grammar, profile.settings);
  const { rejection, ...transcript } = await transcribeWhole(transcriber, samples, { withPhones: true }).finally(() =>
    transcriber.close(),
  );
  if (transcript.words.length > 0) return transcript;
  const advice = rejection === "too-long" ? " Raise voice-command.maximum-seconds." : "";
  throw new InputError(`The text cannot be aligned to this audio (${rejection}).${advice}`);
}
