import type { SlotValue } from "#shared/protocol/intent";
import { canBeDoor, type DoorGuard } from "./doors.js";
import type { Entity, Home } from "./home.js";
import { isCalled } from "./names.js";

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
  /** There is none if unlocking is allowed. */
  guard?: DoorGuard;
}

/** The domains that an intent stands for, unless it names its own. */
const DOMAINS: [RegExp, string[]][] = [
  [/^HassLightSet$/, ["light"]],
  [/^HassFan/, ["fan"]],
  [/^HassClimateSet/, ["climate"]],
  [/^HassClimateGet/, ["climate", "sensor"]],
  [/^Hass(Media|SetVolume)/, ["media_player"]],
  [/^Hass(SetPosition|StopMoving|(Open|Close)(Cover|Valve)?)$/, ["cover", "valve"]],
  [/^Hass(Lock|Unlock)$/, ["lock"]],
];
const ANY_DOMAIN = /^Hass(TurnOn|TurnOff|Toggle|GetState|Press)$/;
const FOR_MANY = /^Hass(TurnOn|TurnOff|Toggle|LightSet)$/;

/** Whether an intent acts on entities, and so needs a plan. */
export function hasTargets(intent: string): boolean {
  return ANY_DOMAIN.test(intent) || DOMAINS.some(([pattern]) => pattern.test(intent));
}

/** Whether a command names neither an entity nor a domain. Home Assistant would apply it to everything, locks too. */
export function lacksDomain(intent: string, { name = "all", domain }: Slots): boolean {
  return ANY_DOMAIN.test(intent) && name === "all" && textsOf(domain).length === 0;
}

/** Whether a command has a text that Home Assistant's own agent would run later, where no guard sees it. */
export function carriesCommand({ conversation_command }: Slots): boolean {
  return conversation_command !== undefined;
}

/** Whether a command could mean a door, judged without knowing the entities. */
export function mayMeanDoor(intent: string, slots: Slots): boolean {
  return (
    hasTargets(intent) &&
    !/^Hass(GetState|ClimateGet)/.test(intent) &&
    (domainsOf(intent, slots)?.some(canBeDoor) ?? true)
  );
}

/** Finds the exposed entities that a command means. Sentences from any source pass through here. */
export function planFor(query: TargetQuery, home: Home): Plan | Objection {
  const { intent, slots } = query;
  if (lacksDomain(intent, slots)) return "no-domain";
  const { name, area, floor, domain, device_class, ...values } = slots;
  const domains = domainsOf(intent, { domain });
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

  const entities = meant.filter((entity) => !query.guard?.unlocksOrOpens(intent, entity));
  if (entities.length === 0) return "guarded";
  const each = entities.map(({ id, domain }) => ({ name: intent, data: { ...values, name: id, domain } }));
  const isSafeTogether = !isNamed && FOR_MANY.test(intent) && domains?.every((own) => own === "light" || own === "fan");
  const areaId = (isUnplaced ? here : inArea)?.id;
  const place = { ...(areaId && { area: areaId }), ...(onFloor && { floor: onFloor.id }) };
  const data = { ...values, ...(areaId || onFloor ? place : { name: "all" }), domain: domains ?? [] };
  return { entities, each, together: isSafeTogether && each.length > 1 ? { name: intent, data } : undefined };
}

function domainsOf(intent: string, { domain }: Slots): string[] | undefined {
  return domain ? textsOf(domain) : DOMAINS.find(([pattern]) => pattern.test(intent))?.[1];
}

function textsOf(value: SlotValue | undefined): string[] {
  return value ? [value].flat().map(String) : [];
}
