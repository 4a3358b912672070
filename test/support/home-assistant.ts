import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import { type WebSocket, WebSocketServer } from "ws";
import { z } from "zod";

export const TOKEN = "long-lived-token";

export interface StandInEntity {
  id: string;
  name: string;
  area?: string;
  aliases?: (string | null)[];
  state?: string;
  attributes?: Record<string, unknown>;
  isHidden?: boolean;
  /** It has its area from its device. */
  hasDevice?: boolean;
}

const AREAS = [
  { area_id: "kitchen", name: "Kitchen", aliases: ["Cuisine"], floor_id: "ground_floor" },
  { area_id: "area_2", name: "Bedroom", aliases: [], floor_id: "upper_floor" },
];
const FLOORS = ["Ground floor", "Upper floor"].map((name) => ({
  floor_id: name.toLowerCase().replace(" ", "_"),
  name,
  aliases: [],
}));

const texts = z.union([z.string(), z.array(z.string())]).optional();
const percent = z.number().min(0).max(100);
const target = z.strictObject({
  name: z.string().optional(),
  area: z.string().optional(),
  floor: z.string().optional(),
  domain: texts,
  device_class: texts,
});
const SLOTS: Record<string, z.ZodType<z.output<typeof target>>> = {
  HassTurnOn: target,
  HassTurnOff: target,
  HassLightSet: target.extend({ brightness: percent.optional(), color: z.string().optional() }),
  HassSetPosition: target.extend({ position: percent }),
  HassFanSetSpeed: target.extend({ percentage: percent }),
  HassClimateSetTemperature: target.extend({ temperature: z.number() }),
  HassSetVolume: target.extend({ volume_level: percent }),
  HassMediaPause: target,
};
const OLD_REQUEST = z.strictObject({ name: z.string(), data: z.record(z.string(), z.unknown()).optional() });
const REQUEST = OLD_REQUEST.extend({ language: z.string().optional(), assistant: z.string().optional() });

/** Home Assistant's REST and WebSocket APIs, as strict as its schemas. Like it, it acts on hidden entities unless told not to. */
export class HomeAssistantStandIn {
  /** "HassTurnOn light.lamp" for each entity that was acted on. */
  readonly deeds: string[] = [];
  readonly calls: z.output<typeof REQUEST>[] = [];
  readonly events: [type: string, data: unknown][] = [];
  signIns = 0;
  isOldRelease = false;
  failure?: "error" | "drop";
  private readonly server = createServer(async (request, response) => {
    const [status, body] = await this.answer(request);
    if (this.failure === "drop") response.destroy();
    else response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
  });
  private readonly sockets = new WebSocketServer({ server: this.server, path: "/api/websocket" });
  private readonly subscriptions: { socket: WebSocket; id: number; type: string }[] = [];

  constructor(
    readonly entities: StandInEntity[],
    private readonly kitchenAliases = AREAS[0].aliases,
  ) {
    this.sockets.on("connection", (socket) => this.converse(socket));
  }

  /** Returns the flags that point a hub at it. */
  async start(token = TOKEN): Promise<string[]> {
    await once(this.server.listen(0, "127.0.0.1"), "listening");
    const url = `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
    return ["-s", "home-assistant.url", url, "-s", "home-assistant.token", token];
  }

  tell(event_type: string): void {
    for (const { socket, id } of this.subscriptions.filter(({ type }) => type === event_type))
      socket.send(JSON.stringify({ id, type: "event", event: { event_type, data: {} } }));
  }

  dropLinks(): void {
    for (const socket of this.sockets.clients) socket.terminate();
  }

  close(): void {
    this.dropLinks();
    this.server.close().closeAllConnections();
  }

  private get states(): { entity_id: string; state: string; attributes: object }[] {
    return this.entities.map(({ id, name, state = "off", attributes }) => ({
      entity_id: id,
      state,
      attributes: { friendly_name: name, ...attributes },
    }));
  }

  private converse(socket: WebSocket): void {
    const send = (message: object): void => socket.send(JSON.stringify(message));
    let lastId: number | undefined;
    send({ type: "auth_required", ha_version: "2026.11.0" });
    socket.on("message", (bytes) => {
      const { id, type, ...rest } = JSON.parse(bytes.toString());
      if (lastId === undefined) {
        this.signIns++;
        const isKnown = type === "auth" && rest.access_token === TOKEN;
        send(
          isKnown
            ? { type: "auth_ok", ha_version: "2026.11.0" }
            : { type: "auth_invalid", message: "Invalid access token" },
        );
        if (isKnown) lastId = 0;
        else socket.close();
        return;
      }
      const result = this.result(type, rest);
      const keys =
        { subscribe_events: "event_type", "config/entity_registry/get_entries": "entity_ids" }[type as string] ?? "";
      const code = !(id > lastId)
        ? "id_reuse"
        : result === undefined
          ? "unknown_command"
          : Object.keys(rest).join() !== keys && "invalid_format";
      lastId = id;
      if (type === "subscribe_events") this.subscriptions.push({ socket, id, type: rest.event_type });
      send({ id, type: "result", success: !code, ...(code ? { error: { code, message: code } } : { result }) });
    });
  }

  private result(type: string, { entity_ids = [] }: { entity_ids?: string[] }): unknown {
    const entries = this.entities
      .filter(({ id }) => entity_ids.includes(id))
      .map(({ id, area = null, aliases = [null], hasDevice }) => [
        id,
        {
          name: null,
          aliases,
          disabled_by: null,
          area_id: hasDevice ? null : area,
          device_id: hasDevice ? `device_${area}` : null,
        },
      ]);
    const results: Record<string, unknown> = {
      subscribe_events: null,
      get_states: this.states,
      "homeassistant/expose_entity/list": {
        exposed_entities: Object.fromEntries(
          this.entities.map(({ id, isHidden }) => [id, { conversation: !isHidden }]),
        ),
      },
      "config/area_registry/list": AREAS.with(0, { ...AREAS[0], aliases: this.kitchenAliases }),
      "config/floor_registry/list": FLOORS,
      "config/device_registry/list": AREAS.map(({ area_id }) => ({ id: `device_${area_id}`, area_id })),
      "config/entity_registry/get_entries": Object.fromEntries(entries),
    };
    return results[type];
  }

  private async answer(request: IncomingMessage): Promise<[number, unknown]> {
    if (request.headers.authorization !== `Bearer ${TOKEN}`) return [401, "Unauthorized"];
    const [, , kind, name] = (request.url ?? "").split("/");
    const state = this.states.find(({ entity_id }) => entity_id === name);
    if (request.method === "GET") return kind === "states" && state ? [200, state] : [404, {}];
    const body = await json(request);
    if (kind === "events") return [200, { message: `Event ${this.events.push([name, body])} fired.` }];
    const call = (this.isOldRelease ? OLD_REQUEST : REQUEST).safeParse(body);
    return request.url === "/api/intent/handle" && call.success
      ? this.handle(call.data)
      : [400, { message: "Message format incorrect" }];
  }

  private handle(call: z.output<typeof REQUEST>): [number, unknown] {
    const say = (response_type: string, data: object, speech?: string): [number, unknown] => [
      200,
      { response_type, language: "en", data, speech: speech ? { plain: { speech } } : {} },
    ];
    this.calls.push(call);
    if (call.name === "FeedCat") return say("action_done", {}, `Fed ${call.data?.grams} grams.`);
    const slots = SLOTS[call.name]?.safeParse(call.data).data;
    if (!slots) return [500, "Server got itself in trouble"];
    const { name = "all", area, floor, domain } = slots;
    const meant = this.entities.filter(
      (entity) =>
        !(entity.isHidden && call.assistant) &&
        ["all", entity.id, entity.name].includes(name) &&
        (!domain || [domain].flat().includes(entity.id.split(".")[0])) &&
        (!area || entity.area === area) &&
        (!floor || AREAS.some(({ area_id, floor_id }) => area_id === entity.area && floor_id === floor)),
    );
    if (meant.length === 0 || this.failure === "error")
      return say("error", { code: "failed_to_handle" }, "Unexpected error");
    this.deeds.push(...meant.map(({ id }) => `${call.name} ${id}`));
    return say("action_done", { success: meant.map(({ id, name }) => ({ id, name, type: "entity" })), failed: [] });
  }
}

export function sampleHome(): StandInEntity[] {
  const dimmable = { supported_color_modes: ["hs"] };
  return [
    {
      id: "light.reading",
      name: "Reading Lamp",
      area: "area_2",
      aliases: [null, "Liseuse", " "],
      attributes: dimmable,
    },
    { id: "light.ceiling_1", name: "Ceiling", area: "kitchen", hasDevice: true },
    { id: "light.counter", name: "Counter (left)", area: "kitchen", state: "on" },
    { id: "light.ceiling_2", name: "Ceiling", area: "area_2" },
    { id: "light.secret", name: "Secret Lamp", area: "kitchen", isHidden: true },
    { id: "light.emoji", name: "💡" },
    { id: "switch.kettle", name: "Kettle", area: "kitchen" },
    { id: "switch.gate", name: "Garden Gate" },
    { id: "lock.front", name: "Front Door", area: "kitchen", state: "locked" },
    { id: "cover.garage", name: "Garage", attributes: { device_class: "garage", supported_features: 15 } },
    {
      id: "cover.blind",
      name: "Big Blind",
      area: "kitchen",
      attributes: { device_class: "blind", supported_features: 15 },
    },
    { id: "fan.desk", name: "Desk Fan", attributes: { supported_features: 1 } },
    { id: "climate.house", name: "Thermostat", state: "heat", attributes: { current_temperature: 20.5 } },
    { id: "media_player.radio", name: "Radio", attributes: { supported_features: 37 } },
    { id: "scene.movie", name: "Movie Night" },
    { id: "script.bed", name: "Bedtime" },
    { id: "sensor.humidity", name: "Humidity", state: "48", attributes: { unit_of_measurement: "%" } },
  ];
}
