// What counts when one file gives a setting twice.
import { isDeepStrictEqual } from "node:util";
import type { Fault, Place } from "../base/errors.js";
import { isList } from "./keys.js";
import type { SettingKey } from "./schema.js";
import { type Given, nameOf } from "./values.js";

/** The settings that guard something: 1 if the higher value is the stricter one, and -1 if the lower. True is high. */
const STRICTER: Partial<Record<SettingKey, 1 | -1>> = {
  "speech-to-text.threshold": 1,
  "speech-to-text.intent-thresholds": 1,
  "mqtt.tls.required": 1,
  "home-assistant.allow-unlocking": -1,
  "mqtt.allow-anonymous": -1,
  "http.allow-anonymous": -1,
  "apps.allow-anonymous": -1,
};

/** Leaves one value for each setting and entry. Values that differ get a notice with both places. */
export function withoutRepeats(all: Given[], notices: Fault[]): Given[] {
  const kept = new Map<string, Given>();
  for (const later of all) {
    const name = nameOf(later);
    const earlier = kept.get(name);
    if (!earlier) kept.set(name, later);
    if (!earlier || isDeepStrictEqual(earlier.value, later.value)) continue;
    const [winner, outcome] = settle(earlier, later);
    kept.set(name, winner);
    const cause = `${name} is set twice, ${where(earlier.place)} and ${where(later.place)}. ${outcome}`;
    notices.push({ ...later.place, cause, fix: "Set it in one place" });
  }
  return [...kept.values()];
}

function settle(earlier: Given, later: Given): [winner: Given, outcome: string] {
  const direction = STRICTER[later.key];
  if (direction) {
    const winner = direction * (Number(later.value) - Number(earlier.value)) > 0 ? later : earlier;
    return [winner, `The stricter value counts, which is ${winner.value}`];
  }
  // Joining two lists of addresses would let in more than either does.
  if (isList(later.key) && later.key !== "wyoming.allow")
    return [{ ...later, value: [...new Set([earlier.value, later.value].flat())] }, "Both count"];
  return [later, `The value ${where(later.place)} counts`];
}

function where({ file, line }: Place): string {
  return line === undefined ? `in ${file}` : `on line ${line}`;
}
