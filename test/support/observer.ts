import mqtt, { type MqttClient } from "mqtt";
import { matchTopic } from "#shared/mqtt/topics";
import { until } from "./processes.js";

export interface Seen {
  topic: string;
  payload: Buffer;
  qos: number;
  retain: boolean;
  /** From performance.now(). */
  at: number;
}

/** An MQTT client that keeps every message of a broker. */
export class Observer {
  readonly seen: Seen[] = [];

  private constructor(readonly client: MqttClient) {
    client.on("message", (topic, payload, { qos, retain }) =>
      this.seen.push({ topic, payload, qos, retain, at: performance.now() }),
    );
  }

  static async connect(url: string, filter = "#"): Promise<Observer> {
    const observer = new Observer(await mqtt.connectAsync(url, { reconnectPeriod: 0 }));
    await observer.client.subscribeAsync(filter, { qos: 1 });
    return observer;
  }

  on(filter: string): Seen[] {
    return this.seen.filter(({ topic }) => matchTopic(filter, topic));
  }

  // biome-ignore lint/suspicious/noExplicitAny: each caller knows what its topic carries
  json(filter: string): any[] {
    return this.on(filter).map(({ payload }) => JSON.parse(payload.toString()));
  }

  async waitFor(filter: string, count = 1, seconds?: number): Promise<void> {
    await until(
      () => this.on(filter).length >= count,
      () => `${count} on ${filter}`,
      seconds,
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
