import mqtt, { type IClientOptions, type MqttClient } from "mqtt";
import { matchTopic } from "#shared/protocol/topics";
import { until } from "./processes.js";

export interface Seen {
  topic: string;
  payload: Buffer;
  qos: number;
  retain: boolean;
  /** From performance.now(). */
  at: number;
}

type Filter = string | string[];

/** An MQTT client that keeps every message of a broker. */
export class Observer {
  readonly seen: Seen[] = [];

  private constructor(readonly client: MqttClient) {
    client
      .on("error", () => {})
      .on("message", (topic, payload, { qos, retain }) =>
        this.seen.push({ topic, payload, qos, retain, at: performance.now() }),
      );
  }

  static async connect(url: string, filter = "#", options?: IClientOptions): Promise<Observer> {
    const observer = new Observer(await mqtt.connectAsync(url, { reconnectPeriod: 0, ...options }));
    await observer.client.subscribeAsync(filter, { qos: 1 });
    return observer;
  }

  on(filter: Filter): Seen[] {
    return this.seen.filter(({ topic }) => [filter].flat().some((each) => matchTopic(each, topic)));
  }

  // biome-ignore lint/suspicious/noExplicitAny: each caller knows what its topic carries
  json(filter: Filter): any[] {
    return this.on(filter).map(({ payload }) => JSON.parse(payload.toString()));
  }

  async waitFor(filter: Filter, count = 1, seconds?: number): Promise<void> {
    await until(
      () => this.on(filter).length >= count,
      () => `${count} on ${filter}`,
      seconds,
    );
  }

  /** The first message on a topic whose JSON passes the check, whether it has come already or not. */
  // biome-ignore lint/suspicious/noExplicitAny: each caller knows what its topic carries
  find(filter: Filter, isWanted: (message: any) => unknown = () => true): Promise<any> {
    return until(
      () => this.json(filter).find(isWanted),
      () => `${isWanted} on ${filter}`,
    );
  }

  async publish(topic: string, message: Buffer | string | object, retain = false): Promise<void> {
    const payload = Buffer.isBuffer(message) || typeof message === "string" ? message : JSON.stringify(message);
    await this.client.publishAsync(topic, payload, { retain });
  }

  close(): void {
    this.client.end(true);
  }
}
