import { randomBytes } from "node:crypto";
import { EventEmitter, once } from "node:events";
import type { Socket } from "node:net";
import { setTimeout as delay } from "node:timers/promises";
import mqtt, { type MqttClient } from "mqtt";
import type { z } from "zod";
import { causeOf } from "../base/errors.js";
import { type Log, rateLimitedLog } from "../base/log.js";
import { parseMessage } from "../protocol/messages.js";
import type { Problem } from "../protocol/problem.js";
import { matchTopic } from "../protocol/topics.js";
import type { Settings } from "../settings/schema.js";
import { OwnMessages } from "./own-messages.js";
import { fixForLink, type Route, type Target, withoutCredentials } from "./route.js";

/** A stalled connection is dropped after 1.5 times this, before a command stuck in it would be too old. */
const KEEPALIVE_SECONDS = 6;
const RETRY_MS = 1000;
/** How long the broker may take to hand a client its own status back. */
const ECHO_MS = 5000;

/** `levels` are the parts of the topic that matched the wildcards. A handler throws to refuse a message. */
type Handler<T> = (message: T, levels: string[]) => void;

interface Subscription {
  filter: string;
  handler: Handler<Buffer>;
  /** Whether retained messages are delivered. They are ignored by default, because a retained event is stale. */
  takesRetained: boolean;
  /** Whether messages that this client published are delivered. */
  takesOwn: boolean;
}

export interface ConnectionOptions {
  route: Route;
  /** The topic for the retained status: "online", or "offline" as the last will. */
  statusTopic: string;
  settings: Settings;
  log: Log;
}

/**
 * An MQTT connection that reconnects by itself. It queues nothing while offline, because a command that cannot be
 * delivered at once must not switch the lights ten minutes later.
 */
export class Connection extends EventEmitter<{ up: []; down: []; refused: [] }> {
  /** Connected, with all subscriptions in place. */
  isUp = false;
  private client?: MqttClient;
  private isRefused = false;
  /** Since when the client has waited for its own status. Mosquitto's access rules drop messages without a word. */
  private echoAwaitedAt?: number;
  private readonly subscriptions: Subscription[] = [];
  private readonly ownMessages = new OwnMessages();
  private readonly log: Log;
  /** The kinds of fault that have been logged since the connection was last up. */
  private readonly reported = new Set<string>();
  private readonly closing = new AbortController();

  constructor(private readonly options: ConnectionOptions) {
    super();
    const { statusTopic } = options;
    this.log = rateLimitedLog(options.log);
    void this.keepConnected();
    // The last will of an earlier connection can arrive after a reconnect, so correct the status.
    this.onBytes(statusTopic, (status) => {
      this.echoAwaitedAt = undefined;
      if (status.toString() === "offline") this.publishState(statusTopic, "online");
    });
  }

  get problems(): Problem[] {
    if (!this.isUp) return [{ kind: "broker", detail: "The broker cannot be reached.", fix: "The log says why." }];
    const isUnheard = this.echoAwaitedAt !== undefined && performance.now() - this.echoAwaitedAt > ECHO_MS;
    if (!this.isRefused && !isUnheard) return [];
    const detail = `The broker ${this.isRefused ? "refuses a subscription" : `drops messages on ${this.options.statusTopic}`}.`;
    return [{ kind: "subscription", detail, fix: "Check its access rules for this user, and restart Earshot." }];
  }

  onBytes(filter: string, handler: Handler<Buffer>, takesRetained = false): void {
    this.add({ filter, handler, takesRetained, takesOwn: true });
  }

  /**
   * Subscribes to JSON messages from other clients only, since a Hermes service also publishes on topics that it reads.
   */
  onJson<T>(filter: string, schema: z.ZodType<T>, handler: Handler<T>, takesRetained = false): void {
    const parsing: Handler<Buffer> = (payload, levels) => handler(this.parse(schema, payload), levels);
    this.add({ filter, handler: parsing, takesRetained, takesOwn: false });
  }

  parse<T>(schema: z.ZodType<T>, payload: Buffer): T {
    return parseMessage(schema, payload, this.options.settings["limits.json-bytes"]);
  }

  /** Returns false if the connection is down. True does not confirm delivery. */
  publish(topic: string, message: Buffer | string | object, qos: 0 | 1 = 0, retain = false): boolean {
    const payload = Buffer.isBuffer(message) || typeof message === "string" ? message : JSON.stringify(message);
    if (!this.isUp) return false;
    if (this.subscriptions.some(({ filter, takesOwn }) => !takesOwn && matchTopic(filter, topic)))
      this.ownMessages.expect(topic, payload);
    this.client?.publish(topic, payload, { qos, retain }, () => {});
    return true;
  }

  publishState(topic: string, state: string | object): void {
    this.publish(topic, state, 1, true);
  }

  async whenUp(signal?: AbortSignal): Promise<void> {
    if (!this.isUp) await once(this, "up", { signal });
  }

  async close(): Promise<void> {
    const { client, isUp } = this;
    this.closing.abort();
    this.isUp = false;
    if (!client) return;
    const goodbye = async (): Promise<void> => {
      await client.publishAsync(this.options.statusTopic, "offline", { qos: 1, retain: true });
      await client.endAsync();
    };
    if (isUp) await Promise.race([goodbye().catch(() => {}), delay(2000, undefined, { ref: false })]);
    client.end(true);
    client.stream.destroy();
  }

  private add(subscription: Subscription): void {
    const isNew = !this.subscriptions.some(({ filter }) => filter === subscription.filter);
    this.subscriptions.push(subscription);
    const { client } = this;
    if (!isNew || !client?.connected) return;
    client.subscribe(subscription.filter, { qos: 0 }, (error) => {
      if (error && client.connected) this.isRefused = true;
    });
  }

  private async keepConnected(): Promise<void> {
    const { signal } = this.closing;
    while (!signal.aborted) {
      try {
        const target = await this.options.route.next(signal);
        if (!signal.aborted) await this.runConnection(target);
      } catch (error) {
        this.report(causeOf(error), `${causeOf(error)}.`);
      }
      // Add jitter, so that many satellites do not all reconnect at the same instant.
      await delay(RETRY_MS * (0.5 + Math.random() / 2), undefined, { signal }).catch(() => {});
    }
  }

  /**
   * Connects, and resolves when the connection closes. Each attempt uses a new client, so no unsent message carries
   * over.
   */
  private async runConnection({ url, options }: Target): Promise<void> {
    const address = withoutCredentials(url);
    const client = mqtt.connect(url, {
      ...options,
      clientId: `earshot${randomBytes(8).toString("hex")}`,
      will: { topic: this.options.statusTopic, payload: Buffer.from("offline"), qos: 1, retain: true },
      keepalive: KEEPALIVE_SECONDS,
      connectTimeout: 5000,
      reconnectPeriod: 0,
      reconnectOnConnackError: true,
      queueQoSZero: false,
    });
    this.client = client;
    let fault: string | undefined;
    const noteFault = (error: unknown): void => {
      fault ??= causeOf(error);
    };
    client.stream.on("error", noteFault);
    client.on("error", noteFault).on("connect", () => this.subscribeAll(client, address));
    client.on("message", (topic, payload, { retain }) => this.dispatch(topic, payload, retain));
    await new Promise<void>((resolve) => client.once("close", resolve));
    client.end(true);
    this.ownMessages.clear();
    fault ??= "the connection was closed";
    const fix = fixForLink(fault) ?? "Trying again until it answers";
    this.report(fix, `Cannot reach the broker at ${address}: ${fault}. ${fix}.`);
    if (!this.isUp) return;
    this.isUp = false;
    this.emit("down");
  }

  private subscribeAll(client: MqttClient, address: string): void {
    (client.stream as Partial<Socket>).setNoDelay?.(true);
    this.isRefused = false;
    // Using one QoS keeps a wake message and its audio in order. Sequence numbers reveal lost audio.
    client.subscribe([...new Set(this.subscriptions.map(({ filter }) => filter))], { qos: 0 }, (error) => {
      if (!client.connected || this.closing.signal.aborted) return;
      if (error) this.isRefused = true;
      if (error && !this.emit("refused"))
        this.log.warn(`The broker at ${address} refuses a subscription: ${causeOf(error)}. Check its access rules.`);
      if (this.reported.size > 0) this.log.info(`Connected to the broker at ${address}.`, { event: "broker-up" });
      this.reported.clear();
      this.options.route.confirm?.();
      this.isUp = true;
      this.echoAwaitedAt = performance.now();
      this.publishState(this.options.statusTopic, "online");
      this.emit("up");
    });
  }

  /** Logs each kind of fault once per outage. */
  private report(kind: string, line: string): void {
    if (this.closing.signal.aborted || this.reported.has(kind) || this.reported.size >= 10) return;
    this.reported.add(kind);
    this.log.warn(line, { event: "broker-down" });
  }

  private dispatch(topic: string, payload: Buffer, isRetained: boolean): void {
    const isOwn = this.ownMessages.take(topic, payload);
    for (const { filter, handler, takesRetained, takesOwn } of this.subscriptions) {
      if (isOwn && !takesOwn) continue;
      const levels = matchTopic(filter, topic);
      try {
        if (levels && (takesRetained || !isRetained)) handler(payload, levels);
      } catch (error) {
        this.log.warn(`Dropped a message on ${topic.slice(0, 200)}: ${causeOf(error)}`);
      }
    }
  }
}
