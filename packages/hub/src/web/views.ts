import { isAbsolute, relative } from "node:path";
import type { Fault } from "#shared/base/errors";
import type { EngineView, RoomView, VocabularyView } from "#shared/protocol/web-messages";
import { describeEngine, type EngineChoice } from "../asr/engines/choice.js";
import type { Site } from "../sites/sites.js";
import type { Uses } from "./services.js";

const MOST_SHOWN = 100;

export function roomView({ sites }: Uses<"sites">, { id, state, isOnline }: Site): RoomView {
  return { ...state, id, room: sites.roomOf(id), online: isOnline };
}

export function engineView(engine: EngineChoice): EngineView {
  return { name: engine.name, detail: describeEngine(engine), fix: engine.fix };
}

export function vocabularyView({ vocabulary }: Uses<"vocabulary">): VocabularyView {
  const { profile, guesses } = vocabulary.trained;
  const shown = (faults: readonly Fault[]): Fault[] =>
    faults.slice(0, MOST_SHOWN).map(({ file, line, column, cause, fix }) => ({
      file: isAbsolute(file) ? relative(profile.directory, file) : file,
      line,
      column,
      cause: cause.replaceAll(`${profile.directory}/`, ""),
      fix: fix.replaceAll(`${profile.directory}/`, ""),
    }));
  return {
    version: vocabulary.version,
    intents: vocabulary.usualIntents,
    faults: shown(vocabulary.faults),
    notices: shown(vocabulary.notices),
    guesses: guesses.slice(0, MOST_SHOWN).map(([word, phones]) => ({ word, phones })),
  };
}
