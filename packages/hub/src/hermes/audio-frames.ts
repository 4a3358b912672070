import { randomUUID } from "node:crypto";
import type { Connection } from "#shared/mqtt/connection";
import { decodeAudioFrame } from "#shared/protocol/audio-frame";
import { messages } from "#shared/protocol/messages";
import { topics } from "#shared/protocol/topics";
import type { Settings } from "#shared/settings/schema";
import { wakewordIdOf } from "#shared/wake/wake-detector";
import type { Captures } from "../dialogue/captures.js";
import type { Dialogue } from "../dialogue/dialogue.js";
import type { DeviceWatch } from "../sites/device-watch.js";
import type { Sites } from "../sites/sites.js";
import type { Speaker } from "../sites/speaker.js";
import type { StreamWake, WakeService } from "../sites/wake-service.js";
import type { HermesPublisher } from "./publisher.js";

interface Parts {
  settings: Settings;
  connection: Connection;
  sites: Sites;
  speaker: Pick<Speaker, "isSpeaking">;
  captures: Captures;
  wakeService: WakeService;
  deviceWatch: DeviceWatch;
  dialogue: Dialogue;
  publisher: HermesPublisher;
}

/**
 * Takes in the audio of all rooms. Our satellites tag their frames, and send them only during a command.
 * Other Hermes devices send untagged frames, often all the time, and the hub spots the wake word for them.
 */
export class AudioFrames {
  /** The other Hermes devices that have sent audio since the broker came up. */
  private readonly devices = new Set<string>();

  constructor(private readonly parts: Parts) {
    const { connection, sites, captures, wakeService } = parts;
    connection.onBytes(topics.audioFrame("+"), (payload, [siteId]) => this.receive(payload, siteId));
    connection.onBytes(topics.sessionFrame("+", "+"), (payload, [siteId, sessionId]) =>
      this.receive(payload, siteId, sessionId),
    );
    connection.onJson(topics.stopListening, messages.ofSession, ({ siteId, sessionId }) =>
      captures.stop(siteId, sessionId),
    );
    connection.on("up", () => this.devices.clear());
    sites.on("removed", (siteId) => {
      this.devices.delete(siteId);
      parts.deviceWatch.forget(siteId);
    });
    wakeService.on("wake", (wake) => this.wake(wake));
    wakeService.on("stop", (siteId) => connection.publish(topics.siteStop(siteId), ""));
  }

  private receive(payload: Buffer, siteId: string, sessionId?: string): void {
    const { settings, sites, speaker, captures, wakeService, deviceWatch } = this.parts;
    const frame = decodeAudioFrame(payload);
    if (!frame.tag && !this.devices.has(siteId)) this.addDevice(siteId);
    if (!frame.tag) deviceWatch.hear(siteId, frame);
    if (sites.isMuted(siteId) || (!frame.tag && speaker.isSpeaking(siteId))) return;
    if (!sites.isOff("asr", siteId)) captures.push(siteId, frame, sessionId);
    const isStreaming = settings["wake-word.streaming-sites"]?.includes(siteId) ?? true;
    if (isStreaming && !frame.tag && sessionId === undefined) wakeService.hear(siteId, frame);
  }

  /** Switches the device's wake word on, in case the hub or the broker went away in the middle of its session. */
  private addDevice(siteId: string): void {
    const { sites, speaker, captures, publisher } = this.parts;
    sites.noteDevice(siteId);
    this.devices.add(siteId);
    if (captures.isListeningAt(siteId) || speaker.isSpeaking(siteId)) return;
    for (const reason of ["dialogueSession", "ttsSay"]) publisher.wakeWordResumed({ siteId }, reason);
  }

  private wake(streamWake: StreamWake): void {
    const { settings, sites, captures, dialogue } = this.parts;
    const { siteId, keyword, followsPause } = streamWake;
    if (sites.isOff("hotword", siteId) || sites.isMuted(siteId)) return;
    // In the middle of a command the wake word is just a word, as in "turn on the computer".
    if (captures.isListeningAt(siteId) && !followsPause) return;
    const wakewordId = wakewordIdOf(keyword, settings);
    const session = { siteId, sessionId: randomUUID(), wakewordId, customData: wakewordId, streamWake };
    dialogue.handle({ kind: "wake", session, isIdGiven: false });
  }
}
