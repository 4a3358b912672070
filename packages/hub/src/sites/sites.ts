import { EventEmitter } from "node:events";
import { InputError, LimitError } from "#shared/base/errors";
import type { Connection } from "#shared/mqtt/connection";
import { type Message, messages, type SiteControls, type SiteState, withControls } from "#shared/protocol/messages";
import { mutedAsPrecaution } from "#shared/protocol/precaution";
import { ALL_SITES, TOPIC_LEVEL, topics } from "#shared/protocol/topics";
import type { Settings } from "#shared/settings/schema";
import type { StoredDevice, StoredSites } from "./stored-sites.js";

/** A service that switched a room off while it spoke, and then died, must not leave it deaf for good. */
const LONGEST_TOGGLE_MS = 300_000;
/** Of those that one room reports about itself. */
const MOST_PROBLEMS = 10;

export interface Site {
  id: string;
  state: SiteState;
  isOnline: boolean;
}

/**
 * The rooms of the house. Earshot's satellites publish their own state. For any other Hermes device, which the state
 * calls `simple`, the hub keeps and publishes it. A room is known until it is removed, across restarts too.
 */
export class Sites extends EventEmitter<{ change: [Site]; removed: [siteId: string]; silenced: [siteId: string] }> {
  private readonly known = new Map<string, Site>();
  /** For each service and site, until when each reason keeps it switched off. */
  private readonly toggles = new Map<string, Map<string, number>>();

  private readonly ringingUntil = new Map<string, number>();

  constructor(
    private readonly connection: Connection,
    private readonly settings: Settings,
    private readonly stored: StoredSites,
  ) {
    super();
    for (const { id, device } of stored.all) {
      // A satellite says when it is there, and a stream shows it. Any other device has to be believed.
      const site = { ...this.newSite(id), isOnline: device !== undefined && !device.streams };
      if (device) this.makeDevice(site, device);
      this.known.set(id, site);
    }
    const noteState = (payload: Buffer, [id]: string[]): void => {
      if (payload.length === 0) this.forget(id);
      else this.noteState(id, connection.parse(messages.siteState, payload));
    };
    connection.onBytes(topics.siteState("+"), noteState, true);
    connection.onBytes(topics.siteStatus("+"), (payload, [id]) => this.noteStatus(id, payload.toString()), true);
    connection.onBytes(topics.siteSet("+"), (payload, [id]) => {
      const change = connection.parse(messages.siteSet, payload);
      if (id === ALL_SITES && change.muted === false) stored.endPrecaution();
      // A device that is offline is included, so that it comes back muted.
      for (const site of this.all)
        if (site.state.simple && [site.id, ALL_SITES].includes(id)) this.control(site, change);
    });
    connection.onBytes(topics.siteRemove("+"), (_, [id]) => this.remove(id));
    connection.on("up", () => {
      for (const site of this.all.filter(({ state }) => state.simple)) {
        this.announce(site);
        this.announceStatus(site);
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

  /** A device has sent plain Hermes audio. It may have taken over the id of a satellite that is gone. */
  noteDevice(id: string): void {
    const earlier = this.known.get(id);
    if (earlier && (earlier.isOnline || earlier.state.simple)) return;
    const site = earlier ?? this.add(id);
    const device = site.state.muted ? { muted: true } : this.stored.deviceOf(id);
    site.isOnline = true;
    this.makeDevice(site, device);
    if (earlier || device.muted) this.stored.keep(id, device);
    if (device.muted) this.emit("silenced", id);
    this.announce(site);
    this.announceStatus(site);
  }

  /** Whether it is a third-party device that sends audio all the time. */
  isStreaming(id: string): boolean {
    return this.stored.deviceOf(id).streams ?? false;
  }

  /** Takes in what a device's audio, or the lack of it, has shown. */
  showDevice(id: string, found: { isOnline: boolean; microphone?: string; streams?: boolean }): void {
    const site = this.known.get(id);
    if (!site?.state.simple) return;
    const { isOnline, microphone = site.state.microphone, streams = this.isStreaming(id) } = found;
    if (streams !== this.isStreaming(id)) this.stored.keep(id, { ...this.stored.deviceOf(id), streams });
    if (microphone !== site.state.microphone) {
      site.state.microphone = microphone;
      this.announce(site);
    }
    if (isOnline === site.isOnline) return;
    this.noteStatus(id, isOnline ? "online" : "offline");
    this.announceStatus(site);
  }

  showActivity(id: string, activity: SiteState["activity"]): void {
    const site = this.known.get(id);
    if (!site?.state.simple || site.state.activity === activity) return;
    site.state.activity = activity;
    this.announce(site);
  }

  /** Takes a retired room off the broker, and so off every list. */
  remove(id: string): void {
    for (const topic of [topics.siteState(id), topics.siteStatus(id)]) this.connection.publishState(topic, "");
  }

  private add(id: string): Site {
    const limit = this.settings["limits.sites"];
    if (this.known.size >= limit) throw new LimitError(`there are ${limit} sites already (limits.sites)`);
    if (id === ALL_SITES || !TOPIC_LEVEL.test(id))
      throw new InputError(`"${id.slice(0, 200)}" cannot be the id of a site`);
    const site = this.newSite(id);
    this.known.set(id, site);
    return site;
  }

  private newSite(id: string): Site {
    const controls = { muted: false, volume: 1, sensitivity: this.settings["wake-word.sensitivity"] };
    return { id, isOnline: true, state: { activity: "idle", ...controls, room: id, microphone: "ok" } };
  }

  private makeDevice(site: Site, device: StoredDevice): void {
    const { state } = this.newSite(site.id);
    const problems = device.precaution ? [mutedAsPrecaution(site.id, this.stored.path)] : undefined;
    site.state = { ...state, ...withControls(state, device), simple: true, problems };
  }

  private noteState(id: string, state: Message<"siteState">): void {
    // The hub itself publishes the state of such a device, and reads it back only if it has not stored it.
    if (state.simple && this.known.get(id)?.state.simple) return;
    const site = this.known.get(id) ?? this.add(id);
    const { room = id, microphone = "ok", activity = "idle", simple, problems } = state;
    // A recording that is played under the id of a real room must not hide that the room is gone.
    const recording = state.recording && !this.stored.has(id);
    const wasMuted = site.state.muted;
    if (simple) this.adoptDevice(site, withControls(site.state, state));
    else {
      site.state = { activity, ...withControls(site.state, state), room, microphone, simple };
      Object.assign(site.state, recording && { recording }, problems && { problems: problems.slice(0, MOST_PROBLEMS) });
      if (!recording) this.stored.keep(id);
    }
    if (site.state.muted && !wasMuted) this.emit("silenced", id);
    this.emit("change", site);
  }

  /** Takes over what an earlier run of the hub has left on the broker. */
  private adoptDevice(site: Site, { muted, volume, sensitivity }: SiteControls): void {
    const usual = this.newSite(site.id).state;
    const device: StoredDevice = {
      ...(muted ? { muted } : this.stored.deviceOf(site.id)),
      ...(volume !== usual.volume && { volume }),
      ...(sensitivity !== usual.sensitivity && { sensitivity }),
    };
    this.makeDevice(site, device);
    this.stored.keep(site.id, device);
    this.announce(site);
  }

  private noteStatus(id: string, status: string): void {
    if (status === "") return;
    const site = this.known.get(id) ?? this.add(id);
    site.isOnline = status === "online";
    if (!site.isOnline) this.emit("silenced", id);
    this.emit("change", site);
  }

  private forget(id: string): void {
    this.stored.forget(id);
    if (this.known.delete(id)) this.emit("removed", id);
  }

  private control(site: Site, change: Partial<SiteControls>): void {
    const device = this.stored.deviceOf(site.id);
    const { muted = device.muted, volume = device.volume, sensitivity = device.sensitivity } = change;
    const precaution = change.muted === undefined ? device.precaution : undefined;
    this.stored.keep(site.id, { ...device, muted, volume, sensitivity, precaution });
    Object.assign(site.state, withControls(site.state, change), !precaution && { problems: undefined });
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

  private announceStatus({ id, isOnline }: Site): void {
    this.connection.publishState(topics.siteStatus(id), isOnline ? "online" : "offline");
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
