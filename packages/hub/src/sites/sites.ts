import { EventEmitter } from "node:events";
import { InputError, LimitError } from "#shared/base/errors";
import type { Connection } from "#shared/mqtt/connection";
import { type Message, messages, type SiteControls, type SiteState, withControls } from "#shared/protocol/messages";
import { ALL_SITES, topics } from "#shared/protocol/topics";
import type { Settings } from "#shared/settings/schema";

/** A service that switched a room off while it spoke, and then died, must not leave it deaf for good. */
const LONGEST_TOGGLE_MS = 300_000;

export interface Site {
  id: string;
  state: SiteState;
  isOnline: boolean;
}

/**
 * The rooms of the house. Earshot's satellites publish their own state. For any other Hermes device, which the state
 * calls `simple`, the hub keeps and publishes it.
 */
export class Sites extends EventEmitter<{ change: [Site]; removed: [siteId: string]; silenced: [siteId: string] }> {
  private readonly known = new Map<string, Site>();
  /** For each service and site, until when each reason keeps it switched off. */
  private readonly toggles = new Map<string, Map<string, number>>();

  private readonly ringingUntil = new Map<string, number>();

  constructor(
    private readonly connection: Connection,
    private readonly settings: Settings,
  ) {
    super();
    const noteState = (payload: Buffer, [id]: string[]): void => {
      if (payload.length === 0) this.forget(id);
      else this.noteState(id, connection.parse(messages.siteState, payload));
    };
    connection.onBytes(topics.siteState("+"), noteState, true);
    connection.onBytes(topics.siteStatus("+"), (payload, [id]) => this.noteStatus(id, payload.toString()), true);
    connection.onBytes(topics.siteSet("+"), (payload, [id]) => {
      const change = connection.parse(messages.siteSet, payload);
      for (const site of this.named(id)) if (site.state.simple) this.control(site, change);
    });
    connection.onBytes(topics.siteRemove("+"), (_, [id]) => this.remove(id));
    connection.on("up", () => {
      for (const site of this.all.filter(({ state }) => state.simple)) {
        this.announce(site);
        connection.publishState(topics.siteStatus(site.id), "online");
      }
    });
  }

  get all(): Site[] {
    return [...this.known.values()];
  }

  get(id: string): Site | undefined {
    return this.known.get(id);
  }

  /** "all" stands for every site that is online. An unknown id is kept: a device that only plays never announces itself. */
  idsFor(id: string): string[] {
    return id === ALL_SITES ? this.all.filter(({ isOnline }) => isOnline).map((site) => site.id) : [id];
  }

  roomOf(id: string): string {
    const names = this.settings["rooms.names"];
    if (Object.hasOwn(names, id)) return names[id];
    // The room in a simple device's state is only what the hub last wrote there.
    const state = this.known.get(id)?.state;
    return state && !state.simple ? state.room : id;
  }

  /** One of our own satellites, which looks after its own wake sound and echo. */
  isSatellite(id: string): boolean {
    const site = this.known.get(id);
    return site !== undefined && !site.state.simple;
  }

  isMuted(id: string): boolean {
    return this.known.get(id)?.state.muted ?? false;
  }

  sensitivityOf(id: string): number {
    return this.known.get(id)?.state.sensitivity ?? this.settings["wake-word.sensitivity"];
  }

  /** While a timer rings in a room, a bare "stop" is listened for too. */
  wakeStateOf(id: string): { sensitivity: number; isRinging: boolean } {
    return { sensitivity: this.sensitivityOf(id), isRinging: (this.ringingUntil.get(id) ?? 0) > performance.now() };
  }

  /** Tells a room that something rings there. That ends by itself after `seconds`, in case the hub dies meanwhile. */
  showRinging(id: string, seconds: number): void {
    if (seconds > 0) this.ringingUntil.set(id, performance.now() + 1000 * seconds);
    else this.ringingUntil.delete(id);
    if (this.isSatellite(id)) this.connection.publish(topics.siteRinging(id), { seconds }, 1);
  }

  /** Whether another Hermes program has switched the service off in that room. */
  isOff(service: "hotword" | "asr", id: string): boolean {
    const reasons = this.toggles.get(`${service}/${id}`);
    return reasons !== undefined && [...reasons.values()].some((until) => until > performance.now());
  }

  /** A device has sent plain Hermes audio. */
  noteDevice(id: string): void {
    if (this.known.has(id)) return;
    const site = this.add(id);
    site.state.simple = true;
    this.announce(site);
    this.connection.publishState(topics.siteStatus(id), "online");
  }

  showActivity(id: string, activity: SiteState["activity"]): void {
    const site = this.known.get(id);
    if (!site?.state.simple || site.state.activity === activity) return;
    site.state.activity = activity;
    this.announce(site);
  }

  /** Takes a retired satellite off the broker, and so off every list. */
  remove(id: string): void {
    for (const topic of [topics.siteState(id), topics.siteStatus(id)]) this.connection.publishState(topic, "");
  }

  private named(id: string): Site[] {
    return this.idsFor(id).flatMap((each) => this.known.get(each) ?? []);
  }

  private add(id: string): Site {
    const limit = this.settings["limits.sites"];
    if (this.known.size >= limit) throw new LimitError(`there are ${limit} sites already (limits.sites)`);
    if (id === ALL_SITES || id === "") throw new InputError(`"${id}" cannot be the id of a site`);
    const controls = { muted: false, volume: 1, sensitivity: this.settings["wake-word.sensitivity"] };
    const site: Site = { id, isOnline: true, state: { activity: "idle", ...controls, room: id, microphone: "ok" } };
    this.known.set(id, site);
    return site;
  }

  private noteState(id: string, state: Message<"siteState">): void {
    // The hub itself publishes the state of such a device, and needs to read it back only after a restart.
    if (state.simple && this.known.get(id)?.state.simple) return;
    const site = this.known.get(id) ?? this.add(id);
    const { room = id, microphone = "ok", activity = "idle", simple } = state;
    const wasMuted = site.state.muted;
    site.state = { activity: simple ? "idle" : activity, ...withControls(site.state, state), room, microphone, simple };
    if (site.state.muted && !wasMuted) this.emit("silenced", id);
    this.emit("change", site);
  }

  private noteStatus(id: string, status: string): void {
    if (status === "") return;
    const site = this.known.get(id) ?? this.add(id);
    site.isOnline = status === "online";
    if (!site.isOnline) this.emit("silenced", id);
    this.emit("change", site);
  }

  private forget(id: string): void {
    if (this.known.delete(id)) this.emit("removed", id);
  }

  private control(site: Site, change: Partial<SiteControls>): void {
    Object.assign(site.state, withControls(site.state, change));
    if (change.volume !== undefined)
      this.connection.publish(topics.setVolume, { siteId: site.id, volume: change.volume }, 1);
    if (change.muted) this.emit("silenced", site.id);
    this.announce(site);
  }

  private announce(site: Site): void {
    site.state.room = this.roomOf(site.id);
    this.connection.publishState(topics.siteState(site.id), site.state);
    this.emit("change", site);
  }

  /** Another Hermes program switches a service on or off in a room. It stays off while any reason for that holds. */
  toggle(service: string, isOn: boolean, { siteId, reason }: Message<"toggle">): void {
    const key = `${service}/${siteId}`;
    const reasons = this.toggles.get(key) ?? new Map<string, number>();
    if (isOn && reason === "") reasons.clear();
    else if (isOn) reasons.delete(reason);
    else if (reasons.size < 10)
      reasons.set(reason, reason === "" ? Number.POSITIVE_INFINITY : performance.now() + LONGEST_TOGGLE_MS);
    if (reasons.size === 0) this.toggles.delete(key);
    else if (this.toggles.size < 2 * this.settings["limits.sites"]) this.toggles.set(key, reasons);
  }
}
