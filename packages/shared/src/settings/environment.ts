import type { Fault } from "../base/errors.js";
import { didYouMean } from "../base/suggest.js";
import { SETTING_KEYS } from "./keys.js";
import type { Assignment } from "./profile-yml.js";

const KEYS_BY_VARIABLE = new Map(
  SETTING_KEYS.map((key) => [`EARSHOT_${key.toUpperCase().replace(/[.-]/g, "_")}`, key]),
);

/** The settings in EARSHOT_* variables. Other programs use that prefix too, so only a near miss gets a notice. */
export function environmentAssignments(env: NodeJS.ProcessEnv, notices: Fault[]): Assignment[] {
  for (const name of Object.keys(env)) {
    const guess = /^EARSHOT_/i.test(name) && !KEYS_BY_VARIABLE.has(name) && didYouMean(name, KEYS_BY_VARIABLE.keys());
    if (guess) notices.push({ file: name, cause: "this variable is no setting", fix: `${guess}Rename it` });
  }
  return [...KEYS_BY_VARIABLE].flatMap(([name, key]) => (env[name] ? [{ key, value: env[name], file: name }] : []));
}
