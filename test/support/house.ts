import type { IClientOptions } from "mqtt";
import { onTestFinished } from "vitest";
import { encodeWav } from "#shared/audio/wav";
import { chunksOf, sound } from "./audio.js";
import { Device } from "./device.js";
import { Observer } from "./observer.js";
import { type Program, startHubProcess } from "./processes.js";

export const DIALOGUE = "hermes/dialogueManager";

/** A hub process with an observer on its broker. */
export class TestHouse {
  private constructor(
    readonly hub: Program,
    readonly url: string,
    readonly bus: Observer,
  ) {}

  static async start(args: string[] = [], env?: NodeJS.ProcessEnv, login?: IClientOptions): Promise<TestHouse> {
    const { hub, url } = await startHubProcess(args, env);
    return new TestHouse(hub, url, await Observer.connect(url, "#", login));
  }

  async device(siteId: string, mode?: "local"): Promise<Device> {
    const device = await Device.connect(this.url, siteId, mode);
    onTestFinished(() => device.close());
    return device;
  }

  /** A stock Rhasspy satellite wakes, and sends all of its audio at once. */
  async call(siteId: string, samples: Int16Array): Promise<string> {
    const sessionId = crypto.randomUUID();
    await this.bus.publish("hermes/hotword/porcupine/detected", { modelId: "porcupine", siteId, sessionId });
    await this.send(siteId, samples);
    return sessionId;
  }

  async send(siteId: string, samples: Int16Array): Promise<void> {
    for (const chunk of chunksOf(sound(samples, 1.5), 1024))
      await this.bus.publish(`hermes/audioServer/${siteId}/audioFrame`, encodeWav(chunk));
  }

  /** The intent that a command gives, or else its rejection. */
  // biome-ignore lint/suspicious/noExplicitAny: it is either of two messages
  async command(siteId: string, samples: Int16Array): Promise<any> {
    const sessionId = await this.call(siteId, samples);
    const isOwn = ({ session_id }: { session_id: string }): boolean => session_id === sessionId;
    return this.bus.find(["earshot/intent/#", "earshot/rejected"], isOwn);
  }

  /** What the hub says in reply to a command, which a device at that site must be there to play. */
  async replyTo(siteId: string, samples: Int16Array): Promise<string | undefined> {
    const { session_id } = await this.command(siteId, samples);
    await this.ended(session_id);
    return this.bus.json("hermes/tts/say").find((say) => say.sessionId === session_id && say.siteId === siteId)?.text;
  }

  async pageUrl(): Promise<string> {
    return (await this.hub.logged(/page at ([^\s"]+)/))[1];
  }

  /** A request to the API: a POST if it has a body. */
  async http(path: string, body?: string | Buffer, init?: RequestInit): Promise<Response> {
    return fetch(`${await this.pageUrl()}api/${path}`, {
      method: body === undefined ? "GET" : "POST",
      body: body as BodyInit,
      ...init,
    });
  }

  async ended(sessionId: string): Promise<string> {
    return (await this.bus.find(`${DIALOGUE}/sessionEnded`, (message) => message.sessionId === sessionId)).termination
      .reason;
  }

  /** Confirms every sound at once, for sites that have no device. */
  confirmSounds(): this {
    this.bus.client.on("message", (topic) => {
      const [, siteId, id] = /audioServer\/(.*)\/playBytes\/(.*)/.exec(topic) ?? [];
      if (id) this.bus.client.publish(`hermes/audioServer/${siteId}/playFinished`, JSON.stringify({ id }));
    });
    return this;
  }

  async stop(signal?: NodeJS.Signals): Promise<void> {
    await this.hub.stop(signal);
    this.bus.close();
  }
}
