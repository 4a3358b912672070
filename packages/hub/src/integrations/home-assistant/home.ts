import type { Connection } from "home-assistant-js-websocket";
import { z } from "zod";
import { checkShape } from "#shared/protocol/messages";

/** An area or a floor. The first of its names is its own, and the rest are aliases. */
export interface Place {
  id: string;
  names: string[];
}

export interface Entity extends Place {
  domain: string;
  deviceClass?: string;
  features: string[];
  areaId?: string;
  floorId?: string;
}

/** What Home Assistant has exposed to Assist. */
export interface Home {
  entities: Entity[];
  areas: Place[];
  floors: Place[];
  areaOfDevice: Record<string, string | undefined>;
}

const optionalText = z.string().nullish();
/** A null among them stands for the entity's own name. */
const aliases = z.array(optionalText).nullish();
export const stateShape = z.object({
  entity_id: z.string(),
  state: z.string(),
  attributes: z.record(z.string(), z.unknown()),
});
export type State = z.output<typeof stateShape>;

const shapes = {
  exposed: z.object({ exposed_entities: z.record(z.string(), z.object({ conversation: z.boolean().nullish() })) }),
  areas: z.array(z.object({ area_id: z.string(), name: z.string(), aliases, floor_id: optionalText })),
  floors: z.array(z.object({ floor_id: z.string(), name: z.string(), aliases })),
  devices: z.array(z.object({ id: z.string(), area_id: optionalText })),
  entries: z.record(
    z.string(),
    z
      .object({
        name: optionalText,
        aliases,
        disabled_by: optionalText,
        area_id: optionalText,
        device_id: optionalText,
      })
      .nullable(),
  ),
};

const FEATURE_BITS: Record<string, Record<string, number>> = {
  fan: { speed: 1 },
  cover: { position: 4 },
  media_player: { pause: 1, volume: 4, next: 32 },
};

/** Fetches the exposed entities, with their areas and floors, over Home Assistant's WebSocket API. */
export async function readHome(connection: Connection): Promise<Home> {
  const ask = async <Result>(type: string, shape: z.ZodType<Result>, more?: object): Promise<Result> =>
    checkShape(shape, await connection.sendMessagePromise({ type, ...more }));
  const [{ exposed_entities }, states, areas, floors, devices] = await Promise.all([
    ask("homeassistant/expose_entity/list", shapes.exposed),
    ask("get_states", z.array(stateShape)),
    ask("config/area_registry/list", shapes.areas),
    // Releases before 2024.4 have no floors.
    ask("config/floor_registry/list", shapes.floors).catch((error) =>
      error?.code === "unknown_command" ? [] : Promise.reject(error),
    ),
    ask("config/device_registry/list", shapes.devices),
  ]);
  const exposed = states.filter(({ entity_id }) => exposed_entities[entity_id]?.conversation);
  const entity_ids = exposed.map(({ entity_id }) => entity_id);
  const entries = await ask("config/entity_registry/get_entries", shapes.entries, { entity_ids });
  const areaOfDevice = Object.fromEntries(devices.map(({ id, area_id }) => [id, area_id ?? undefined]));
  const entities = exposed.flatMap(({ entity_id: id, attributes }): Entity[] => {
    const entry = entries[id];
    if (entry?.disabled_by) return [];
    const [domain, objectId = id] = id.split(".");
    const areaId = entry?.area_id ?? areaOfDevice[entry?.device_id ?? ""];
    const shown =
      attributes.friendly_name === undefined ? objectId.replaceAll("_", " ") : String(attributes.friendly_name);
    return [
      {
        id,
        names: namesOf(entry?.name ?? shown, [shown, ...(entry?.aliases ?? [])]),
        domain,
        deviceClass: typeof attributes.device_class === "string" ? attributes.device_class : undefined,
        features: featuresOf(domain, attributes),
        areaId,
        floorId: areas.find(({ area_id }) => area_id === areaId)?.floor_id ?? undefined,
      },
    ];
  });
  return {
    entities,
    areas: areas.map(({ area_id, name, aliases }) => ({ id: area_id, names: namesOf(name, aliases) })),
    floors: floors.map(({ floor_id, name, aliases }) => ({ id: floor_id, names: namesOf(name, aliases) })),
    areaOfDevice,
  };
}

function namesOf(own: string, others: z.output<typeof aliases>): string[] {
  return [...new Set([own, ...(others ?? []).flatMap((alias) => alias?.trim() || [])])];
}

function featuresOf(domain: string, attributes: State["attributes"]): string[] {
  const modes = [attributes.supported_color_modes ?? []].flat().map(String);
  const bits = Object.entries(FEATURE_BITS[domain] ?? {});
  return [
    ...bits.filter(([, bit]) => Number(attributes.supported_features) & bit).map(([name]) => name),
    ...(modes.some((mode) => mode !== "onoff") ? ["brightness"] : []),
    ...(modes.some((mode) => /^(hs|xy|rgb)/.test(mode)) ? ["color"] : []),
  ];
}
