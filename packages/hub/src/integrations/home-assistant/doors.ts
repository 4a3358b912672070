import { completeLanguages } from "#shared/language/language-files";
import type { Entity } from "./home.js";
import { ownData } from "./language-data.js";
import { spoken } from "./names.js";

const DOOR_CLASSES = ["door", "garage", "gate"];
/** Many doors are one of these, and only the name tells. */
const OPENER_DOMAINS = ["switch", "input_boolean", "script", "scene", "button", "input_button"];

export function canBeDoor(domain: string): boolean {
  return ["lock", "cover", ...OPENER_DOMAINS].includes(domain);
}

/** Tells which commands could unlock a lock or open a door. It goes by intents and entities, never by what was said. */
export class DoorGuard {
  /** False if Earshot does not know what doors are called in the house's language. */
  readonly knowsNames: boolean;
  private readonly doors: RegExp[];
  private readonly doorCovers: RegExp[];

  constructor(code: string) {
    // A house may name its entities in any language.
    const all = completeLanguages().flatMap((each) => ownData(each) ?? []);
    const patternsOf = (key: "doors" | "door-covers"): RegExp[] =>
      all.flatMap((data) => data[key].map((source) => new RegExp(source, "u")));
    this.knowsNames = ownData(code) !== undefined;
    this.doors = patternsOf("doors");
    this.doorCovers = [...this.doors, ...patternsOf("door-covers")];
  }

  unlocksOrOpens(intent: string, entity: Entity): boolean {
    const { domain, deviceClass } = entity;
    if (/^Hass(GetState|ClimateGet|Lock|Close|StopMoving)/.test(intent)) return false;
    if (domain === "lock") return intent !== "HassTurnOn";
    if (domain !== "cover") return OPENER_DOMAINS.includes(domain) && this.isNamedLike(entity, this.doors);
    if (intent === "HassTurnOff") return false;
    return deviceClass
      ? DOOR_CLASSES.includes(deviceClass)
      : !this.knowsNames || this.isNamedLike(entity, this.doorCovers);
  }

  /** Where the names cannot be read, the id may be, since it often stays as the device's maker wrote it. */
  private isNamedLike({ id, names }: Entity, patterns: RegExp[]): boolean {
    return [...names, ...(this.knowsNames ? [] : id.split(".").slice(1))]
      .map((name) => spoken(name).replace(/ ?\d+$/, ""))
      .some((name) => patterns.some((pattern) => pattern.test(name)));
  }
}
