import { type Fault, ProfileError } from "#shared/base/errors";
import { languageFor } from "#shared/language/language";
import type { Settings } from "#shared/settings/schema";
import { literal, withValue } from "../../sentences/builders.js";
import { loadHassil } from "../../sentences/hassil/load.js";
import { shippedHassil } from "../../sentences/hassil/stock.js";
import type { ListValue, SentenceSet } from "../../sentences/syntax.js";
import type { Home, Place } from "./home.js";

export const SENTENCES_FILE = "home-assistant-sentences.yml";
const LONGEST_NAME = 100;

/**
 * Earshot's sentences for Home Assistant, with the home's names as the lists {name}, {area} and {floor}. `skipped` has
 * the names that cannot be spoken.
 */
export function sentencesFor(home: Home, settings: Settings): { set: SentenceSet; skipped: string[] } {
  const skipped: string[] = [];
  const valuesOf = ({ id, names }: Place, more?: Omit<ListValue, "item">): ListValue[] =>
    names.flatMap((name) => {
      const words = isSayable(name, settings) ? literal(name, { file: `Home Assistant's ${id}` }) : undefined;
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

/**
 * A name must be short, and in Latin script if the language has a bundled model, whose dictionary has no other.
 * "all" is refused, because Home Assistant reads it as every entity.
 */
function isSayable(name: string, settings: Settings): boolean {
  const isReadable = !languageFor(settings["language.code"]).model || !/[^\P{L}\p{Script=Latin}]/u.test(name);
  return name.length <= LONGEST_NAME && name !== "all" && isReadable;
}

function ownSentences(settings: Settings): Required<SentenceSet> {
  const files = settings["home-assistant.sentences"] ? shippedHassil(settings["language.code"], SENTENCES_FILE) : [];
  const faults: Fault[] = [];
  const set = loadHassil(files, settings, { faults, notices: faults }, { isShipped: true });
  if (faults.length > 0) throw new ProfileError(faults);
  return set;
}
