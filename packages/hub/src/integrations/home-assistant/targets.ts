import { withoutAccents } from "#shared/language/pronunciation/guesser";
import { heardWords } from "#shared/language/words";
import type { SlotValue } from "#shared/protocol/intent";
import type { Entity, Home, Place } from "./home.js";

type Slots = Record<string, SlotValue>;

export interface Call {
  name: string;
  data: Slots;
}

/** Why a command is not sent to Home Assistant. */
export type Objection = "not-found" | "ambiguous" | "no-area" | "no-domain" | "guarded";

/** The entities that a command means, and the intent calls that act on them. */
export interface Plan {
  entities: Entity[];
  /** One call for each entity, by its id. */
  each: Call[];
  /** One equivalent call by area or floor. Set only for lights and fans, where it cannot reach other entities. */
  together?: Call;
}

export interface TargetQuery {
  intent: string;
  slots: Slots;
  /** The name or id of the area in which it was said. */
  here?: string;
  allowsUnlocking: boolean;
}

/** The domains that an intent stands for, unless it names its own. */
const DOMAINS: [RegExp, string[]][] = [
  [/^HassLightSet$/, ["light"]],
  [/^HassFan/, ["fan"]],
  [/^HassClimateSet/, ["climate"]],
  [/^HassClimateGet/, ["climate", "sensor"]],
  [/^Hass(Media|SetVolume)/, ["media_player"]],
  [/^Hass(SetPosition|StopMoving|Open|Close)$/, ["cover", "valve"]],
  [/^Hass(Lock|Unlock)$/, ["lock"]],
];
const ANY_DOMAIN = /^Hass(TurnOn|TurnOff|Toggle|GetState|Press)$/;
const FOR_MANY = /^Hass(TurnOn|TurnOff|Toggle|LightSet)$/;

const DOOR_CLASSES = ["door", "garage", "gate"];
/** Many doors are a plain switch or script, or a cover without a class. */
const DOOR_NAME = /(^|\s)(door|gate)( opener| lock| relay)?$|^(porte|portail|portillon)\b|\b(unlock|deverrouill)/;

/** Whether an intent acts on entities, and so needs a plan. */
export function hasTargets(intent: string): boolean {
  return ANY_DOMAIN.test(intent) || DOMAINS.some(([pattern]) => pattern.test(intent));
}

/** Whether a command names neither an entity nor a domain. Home Assistant would apply it to everything, locks too. */
export function lacksDomain(intent: string, { name = "all", domain }: Slots): boolean {
  return ANY_DOMAIN.test(intent) && name === "all" && textsOf(domain).length === 0;
}

/** Finds the exposed entities that a command means. Sentences from any source pass through here. */
export function planFor(query: TargetQuery, home: Home): Plan | Objection {
  const { intent, slots } = query;
  if (lacksDomain(intent, slots)) return "no-domain";
  const { name, area, floor, domain, device_class, ...values } = slots;
  const domains = domain ? textsOf(domain) : DOMAINS.find(([pattern]) => pattern.test(intent))?.[1];
  const classes = textsOf(device_class);
  const here = home.areas.find(isCalled(query.here));
  const [inArea, onFloor] = [home.areas.find(isCalled(area)), home.floors.find(isCalled(floor))];
  const isNamed = name !== undefined && name !== "all";
  const kind = home.entities.filter(
    (entity) =>
      (domains?.includes(entity.domain) ?? true) &&
      (classes.length === 0 || classes.includes(entity.deviceClass ?? "")) &&
      (area === undefined || (inArea && entity.areaId === inArea.id)) &&
      (floor === undefined || (onFloor && entity.floorId === onFloor.id)) &&
      (!intent.startsWith("HassClimateGet") || entity.domain === "climate" || entity.deviceClass === "temperature"),
  );
  const matching = isNamed ? kind.filter(isCalled(name)) : kind;
  const near = matching.filter(({ areaId }) => here && areaId === here.id);
  const isUnplaced = name !== "all" && area === undefined && floor === undefined;
  // A house's only thermostat is meant from any room. Its only lamp is not, if it is unnamed and the room is known.
  const isSole = matching.length === 1 && (isNamed || !here || !FOR_MANY.test(intent));
  const meant = isUnplaced && !isSole ? near : matching;
  if (matching.length > 1 && isNamed && meant.length !== 1) return "ambiguous";
  if (meant.length === 0) return matching.length > 0 && !here ? "no-area" : "not-found";

  const entities = query.allowsUnlocking ? meant : meant.filter((entity) => !unlocksOrOpens(intent, entity));
  if (entities.length === 0) return "guarded";
  const each = entities.map(({ id, domain }) => ({ name: intent, data: { ...values, name: id, domain } }));
  const isSafeTogether = !isNamed && FOR_MANY.test(intent) && domains?.every((own) => own === "light" || own === "fan");
  const areaId = (isUnplaced ? here : inArea)?.id;
  const place = { ...(areaId && { area: areaId }), ...(onFloor && { floor: onFloor.id }) };
  const data = { ...values, ...(areaId || onFloor ? place : { name: "all" }), domain: domains ?? [] };
  return { entities, each, together: isSafeTogether && each.length > 1 ? { name: intent, data } : undefined };
}

/** Whether the intent could unlock a lock or open a door. */
function unlocksOrOpens(intent: string, { domain, deviceClass, names }: Entity): boolean {
  if (/^Hass(GetState|ClimateGet|Lock|Close|StopMoving)/.test(intent)) return false;
  if (domain === "lock") return intent !== "HassTurnOn";
  const isDoorByName = names.some((name) => DOOR_NAME.test(spoken(name)));
  if (domain === "cover") {
    const isDoor = deviceClass ? DOOR_CLASSES.includes(deviceClass) : isDoorByName || /garage/i.test(names.join());
    return isDoor && intent !== "HassTurnOff";
  }
  return isDoorByName && ["switch", "input_boolean", "script", "scene", "button", "input_button"].includes(domain);
}

function textsOf(value: SlotValue | undefined): string[] {
  return value ? [value].flat().map(String) : [];
}

function spoken(name: string): string {
  return withoutAccents(heardWords(name).join(" ").replaceAll("' ", "'"));
}

function isCalled(name: SlotValue | undefined): (place: Place) => boolean {
  const said = name === undefined ? "" : spoken(String(name));
  return ({ id, names }) => id === name || (said !== "" && names.some((own) => spoken(own) === said));
}
