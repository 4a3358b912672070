import { describeFault, type Fault, ProfileError } from "#shared/base/errors";
import type { Log } from "#shared/base/log";
import { Lexicon } from "#shared/language/pronunciation/lexicon";
import type { Profile } from "#shared/settings/profile";
import { modelFor } from "#shared/sphinx/model-files";
import type { Grammar, WeightedGrammar } from "../../grammar.js";
import { withoutEpsilonArcs } from "./network.js";

/** Prepares a JSGF, FSG or alignment grammar for the decoder, with pronunciations. `file` names it in messages. */
export function givenGrammar(
  network: WeightedGrammar,
  file: string,
  profile: Profile,
  log: Log,
  lexicon?: Lexicon,
): Grammar {
  const [faults, notices]: Fault[][] = [[], []];
  const given = withoutEpsilonArcs(network, profile.settings["limits.graph-states"]);
  const model = modelFor(profile);
  const places = new Map(given.arcs.flatMap(({ word }) => (word === undefined ? [] : [[word, { file }] as const])));
  const pronunciations = (lexicon ?? new Lexicon(profile, model, faults)).pronounce(places, { notices });
  if (faults.length > 0) throw new ProfileError(faults);
  for (const notice of notices) log.warn(describeFault(notice));
  return { intents: [], given, pronunciations: [...pronunciations], model };
}
