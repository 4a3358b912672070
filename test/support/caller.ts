import { randomUUID } from "node:crypto";
import { setTimeout as delay } from "node:timers/promises";
import mqtt, { type MqttClient } from "mqtt";
import { SAMPLE_RATE } from "#shared/audio/pcm";
import { encodeAudioFrame } from "#shared/protocol/audio-frame";
import { topics } from "#shared/protocol/topics";

const FRAME_SAMPLES = 0.03 * SAMPLE_RATE;

export interface Call {
  sessionId: string;
  /** When each frame was sent, from performance.now(). */
  frameTimes: number[];
}

/** What our satellite does on the wire, without its ears, so that one process can be many rooms. */
export class Caller {
  /** The sounds that it was given to play. */
  readonly played: Buffer[] = [];
  private heardSession?: string;

  private constructor(
    readonly client: MqttClient,
    readonly siteId: string,
  ) {
    client.on("error", () => {});
    client.on("message", (topic, payload) => {
      const id = /playBytes\/(.*)/.exec(topic)?.[1];
      if (id && this.played.push(payload) > 10) this.played.shift();
      if (id) client.publish(topics.playFinished(siteId), JSON.stringify({ id }));
      const stop = topic === topics.stopListening && JSON.parse(payload.toString());
      if (stop?.siteId === siteId) this.heardSession = stop.sessionId;
    });
  }

  static async connect(url: string, siteId: string): Promise<Caller> {
    const will = { topic: topics.siteStatus(siteId), payload: Buffer.from("offline"), retain: true };
    const client = await mqtt.connectAsync(url, {
      clientId: `earshot${siteId}`,
      will,
      reconnectPeriod: 0,
      keepalive: 6,
    });
    (client.stream as { setNoDelay?(isOn: boolean): void }).setNoDelay?.(true);
    const shared = [
      topics.startListening,
      topics.stopListening,
      topics.sessionEnded,
      "hermes/hotword/toggleOn",
      "hermes/hotword/toggleOff",
    ];
    await client.subscribeAsync([...shared, topics.playBytes(siteId, "#"), topics.hubStatus]);
    const caller = new Caller(client, siteId);
    await client.publishAsync(topics.siteStatus(siteId), "online", { qos: 1, retain: true });
    await caller.show("idle");
    return caller;
  }

  /** Sends a command until the hub has heard enough. `pace` is in times real speed. `halfway` holds the second half back. */
  async call(
    samples: Int16Array,
    pace = Number.POSITIVE_INFINITY,
    halfway?: (call: Call) => Promise<unknown>,
  ): Promise<Call> {
    const { client, siteId } = this;
    const call: Call = { sessionId: randomUUID(), frameTimes: [] };
    const { sessionId } = call;
    client.publish(topics.wake("computer"), JSON.stringify({ modelId: "computer", siteId, sessionId }));
    void this.show("listening");
    const [start, count] = [performance.now(), Math.ceil(samples.length / FRAME_SAMPLES)];
    for (let sequence = 0; sequence < count; sequence++) {
      if (sequence === count >> 1) await halfway?.(call);
      const wait = start + (30 * (sequence + 1)) / pace - performance.now();
      if (wait > 0) await delay(wait);
      if (this.heardSession === sessionId) break;
      const audio = samples.subarray(sequence * FRAME_SAMPLES, (sequence + 1) * FRAME_SAMPLES);
      const mark = sequence === count - 1 ? "end" : "more";
      client.publish(topics.audioFrame(siteId), encodeAudioFrame(audio, { sessionId, sequence, mark }));
      call.frameTimes.push(performance.now());
    }
    void this.show("idle");
    return call;
  }

  close(): void {
    this.client.end(true);
  }

  private show(activity: string): Promise<unknown> {
    const state = JSON.stringify({ activity, room: this.siteId, muted: false, microphone: "ok" });
    return this.client.publishAsync(topics.siteState(this.siteId), state, { qos: 1, retain: true }).catch(() => {});
  }
}
