import { randomBytes } from "node:crypto";
import { EventEmitter, once } from "node:events";
import type { Socket } from "node:net";
import { setTimeout as delay } from "node:timers/promises";
import mqtt, { type MqttClient } from "mqtt";
import type { z } from "zod";
import { causeOf } from "../faults.js";
import { type Log, withoutFloods } from "../log.js";
import type { Settings } from "../settings/schema.js";
import { Echoes } from "./echoes.js";
import { parseMessage } from "./messages.js";
import { matchTopic } from "./topics.js";

const KEEPALIVE_SECONDS = 10;

/** `levels` are the parts of the topic that matched the wildcards. A handler throws to refuse a message. */
type Handler<T> = (message: T, levels: string[]) => void;

interface Subscription {
  filter: string;
  handler: Handler<Buffer>;
  /** An event that was retained by mistake is old news, and is ignored. */
  takesRetained: boolean;
  takesOwn: boolean;
}

export interface ConnectionOptions {
  url: string;
  /** Gets a retained "online", and "offline" as the last will. */
  statusTopic: string;
  settings: Settings;
  log: Log;
}

/**
 * A link to the broker that comes back by itself. It keeps nothing for later:
 * a command that cannot be delivered now must not switch the lights in ten minutes.
 */
export class Connection extends EventEmitter<{ up: []; down: [] }> {
  /** Connected, with all subscriptions in place. */
  isUp = false;
  /** The broker's URL without credentials, for messages. */
  readonly address: string;
  private readonly client: MqttClient;
  private readonly subscriptions: Subscription[] = [];
  private readonly echoes = new Echoes();
  private readonly log: Log;
  private lastFault?: string;

  constructor(private readonly options: ConnectionOptions) {
    super();
    const { url, statusTopic, settings } = options;
    this.address = withoutCredentials(url);
    this.log = withoutFloods(options.log);
    this.client = mqtt.connect(url, {
      clientId: `earshot${randomBytes(8).toString("hex")}`,
      username: settings["mqtt.username"],
      password: settings["mqtt.password"],
      will: { topic: statusTopic, payload: Buffer.from("offline"), qos: 1, retain: true },
      keepalive: KEEPALIVE_SECONDS,
      connectTimeout: 5000,
      reconnectOnConnackError: true,
      queueQoSZero: false,
      resubscribe: false,
    });
    this.client.on("connect", () => this.subscribeAll());
    this.client.on("close", () => this.goDown());
    this.client.on("error", (error) => this.report(causeOf(error)));
    this.client.on("message", (topic, payload, { retain }) => this.dispatch(topic, payload, retain));
    // The will of an earlier, dead link can arrive after we are back.
    this.onBytes(statusTopic, (status) => {
      if (status.toString() === "offline") this.publishState(statusTopic, "online");
    });
  }

  onBytes(filter: string, handler: Handler<Buffer>, takesRetained = false): void {
    this.add({ filter, handler, takesRetained, takesOwn: true });
  }

  /** Only what others send. A Hermes service speaks on the topics that it listens to. */
  onJson<T>(filter: string, schema: z.ZodType<T>, handler: Handler<T>, takesRetained = false): void {
    const parsing: Handler<Buffer> = (payload, levels) => handler(this.parse(schema, payload), levels);
    this.add({ filter, handler: parsing, takesRetained, takesOwn: false });
  }

  parse<T>(schema: z.ZodType<T>, payload: Buffer): T {
    return parseMessage(schema, payload, this.options.settings["limits.json-bytes"]);
  }

  /** False if the message could not even be sent. */
  publish(topic: string, message: Buffer | string | object, qos: 0 | 1 = 0, retain = false): boolean {
    const payload = Buffer.isBuffer(message) || typeof message === "string" ? message : JSON.stringify(message);
    if (!this.isUp) return false;
    if (this.subscriptions.some(({ filter, takesOwn }) => !takesOwn && matchTopic(filter, topic)))
      this.echoes.expect(topic, payload);
    this.client.publish(topic, payload, { qos, retain }, () => {});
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
    this.isUp = false;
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
    if (isNew && this.client.connected) this.client.subscribe(subscription.filter, { qos: 0 }, () => {});
  }

  private subscribeAll(): void {
    (this.client.stream as Partial<Socket>).setNoDelay?.(true);
    // One QoS for all keeps a wake and its audio in order. Lost audio shows in its sequence numbers.
    this.client.subscribe([...new Set(this.subscriptions.map(({ filter }) => filter))], { qos: 0 }, (error) => {
      if (!this.client.connected) return;
      if (error)
        this.log.warn(
          `The broker at ${this.address} refuses a subscription: ${causeOf(error)}. Check its access rules.`,
        );
      if (this.lastFault) this.options.log.info(`Connected to the broker at ${this.address}.`);
      this.lastFault = undefined;
      this.isUp = true;
      this.publishState(this.options.statusTopic, "online");
      this.emit("up");
    });
  }

  private goDown(): void {
    this.echoes.clear();
    for (const messageId of Object.keys(this.client.outgoing)) this.client.removeOutgoingMessage(Number(messageId));
    if (!this.client.disconnecting && !this.lastFault) this.report("the connection was closed");
    if (!this.isUp) return;
    this.isUp = false;
    this.emit("down");
  }

  private report(fault: string): void {
    const isRefusal = /authorized|password/i.test(fault);
    if (this.lastFault === undefined || (isRefusal && fault !== this.lastFault)) {
      const fix = isRefusal ? "Check mqtt.username and mqtt.password" : "Trying again until it answers";
      this.options.log.warn(`Cannot reach the broker at ${this.address}: ${fault}. ${fix}.`);
      this.lastFault = fault;
    }
  }

  private dispatch(topic: string, payload: Buffer, isRetained: boolean): void {
    const isOwn = this.echoes.take(topic, payload);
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

export function withoutCredentials(url: string): string {
  return url.replace(/\/\/.*@/, "//");
}
