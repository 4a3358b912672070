import { setTimeout as delay } from "node:timers/promises";
import { decodeWav } from "#shared/audio/decode";
import { joinSamples } from "#shared/audio/pcm";
import { encodeWav } from "#shared/audio/wav";
import { withFan } from "./audio.js";
import { Observer } from "./observer.js";

const FRAME_SAMPLES = 256;
const FRAMES_A_TICK = 4;
const BACKGROUND = withFan(new Int16Array(FRAME_SAMPLES * 50), 15);

/**
 * Behaves as an ESP32-Rhasspy-Satellite: frames of 512 bytes with a wrong RIFF size and no end mark, and none while it plays.
 * A `local` one streams only while the hub's wake word is switched off. It runs at a few times real speed.
 */
export class Device {
  /** The speech that it was given to play, without tones. */
  readonly played: Int16Array[] = [];
  private pending: Int16Array = new Int16Array();
  private isPlaying = false;
  private isAsked = false;
  private isClosed = false;

  private constructor(
    private readonly link: Observer,
    readonly siteId: string,
    private readonly isLocal: boolean,
  ) {
    link.client.on("message", (topic, payload) => this.receive(topic, payload));
    void this.stream();
  }

  static async connect(url: string, siteId: string, mode: "local" | "remote" = "remote"): Promise<Device> {
    const link = await Observer.connect(url, `hermes/audioServer/${siteId}/playBytes/#`);
    await link.client.subscribeAsync("hermes/hotword/#");
    return new Device(link, siteId, mode === "local");
  }

  /** It is streamed as soon as the device streams at all. */
  hear(samples: Int16Array): void {
    this.pending = joinSamples([this.pending, samples]);
  }

  press(): Promise<void> {
    return this.link.publish("hermes/dialogueManager/startSession", {
      siteId: this.siteId,
      init: { type: "action", canBeEnqueued: false },
    });
  }

  close(): void {
    this.isClosed = true;
    this.link.close();
  }

  private receive(topic: string, payload: Buffer): void {
    const id = /playBytes\/(.*)/.exec(topic)?.[1];
    if (id) {
      if (!id.startsWith("tone-")) this.played.push(decodeWav(payload));
      this.link.client.publish(
        `hermes/audioServer/${this.siteId}/playFinished`,
        JSON.stringify({ id, siteId: this.siteId, sessionId: null }),
      );
      return;
    }
    const { siteId, reason } = JSON.parse(payload.toString());
    if (siteId !== this.siteId || !topic.includes("toggle")) return;
    this.isAsked = topic.endsWith("Off") && reason === "dialogueSession";
    this.isPlaying = topic.endsWith("Off") && reason !== "dialogueSession";
  }

  private async stream(): Promise<void> {
    for (let count = 0; !this.isClosed; count++) {
      if (count % FRAMES_A_TICK === 0) await delay(16);
      if (this.isPlaying || (this.isLocal && !this.isAsked)) continue;
      const background = BACKGROUND.subarray((count % 50) * FRAME_SAMPLES).subarray(0, FRAME_SAMPLES);
      const frame = encodeWav(background.map((noise, at) => noise + 0.9 * (this.pending[at] ?? 0)));
      this.pending = this.pending.subarray(FRAME_SAMPLES);
      frame.writeUInt32LE(frame.length, 4);
      this.link.client.publish(`hermes/audioServer/${this.siteId}/audioFrame`, frame, () => {});
    }
  }
}
