import { readFileSync } from "node:fs";
import { type Fault, ProfileError } from "#shared/base/errors";
import { packageFile } from "#shared/base/package-file";
import type { Settings } from "#shared/settings/schema";
import { literal, withValue } from "../../sentences/additions.js";
import { loadHassil } from "../../sentences/hassil/load.js";
import type { ListValue, SentenceSet } from "../../sentences/syntax.js";
import type { Home, Place } from "./home.js";

const LONGEST_NAME = 100;

/** The names of a home as the lists of hassil, with our own sentences for them. `skipped` are those that cannot be said. */
export function sentencesFor(home: Home, settings: Settings): { set: SentenceSet; skipped: string[] } {
  const skipped: string[] = [];
  const valuesOf = ({ id, names }: Place, more?: Omit<ListValue, "item">): ListValue[] =>
    names.flatMap((name) => {
      const words = isSayable(name) ? literal(name, { file: `Home Assistant's ${id}` }) : undefined;
      if (!words) skipped.push(`${JSON.stringify(name.slice(0, LONGEST_NAME))} of ${id}`);
      return words ? { item: withValue(words, name), ...more } : [];
    });
  const names = home.entities.flatMap((entity) => {
    const { domain, deviceClass = null, features } = entity;
    return valuesOf(entity, { context: { domain, device_class: deviceClass, feature: features }, slots: { domain } });
  });
  const lists = new Map([
    ["name", names],
    ["area", home.areas.flatMap((area) => valuesOf(area))],
    ["floor", home.floors.flatMap((floor) => valuesOf(floor))],
  ]);
  const own = ownSentences(settings);
  return { set: { ...own, lists: new Map([...own.lists, ...lists]) }, skipped };
}

/** "All" would be taken for every entity of its kind. */
function isSayable(name: string): boolean {
  return name.length <= LONGEST_NAME && name !== "all" && !/[^\P{L}\p{Script=Latin}]/u.test(name);
}

function ownSentences(settings: Settings): Required<SentenceSet> {
  const language = /^(en|fr)/i.exec(settings["language.code"])?.[0].toLowerCase();
  const file = packageFile(`assets/home-assistant/${language}.yaml`);
  const files = language && settings["home-assistant.sentences"] ? [{ file, text: readFileSync(file, "utf8") }] : [];
  const faults: Fault[] = [];
  const set = loadHassil(files, settings, { faults, notices: faults });
  if (faults.length > 0) throw new ProfileError(faults);
  return set;
}
