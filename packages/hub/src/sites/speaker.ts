import { randomUUID } from "node:crypto";
import { setTimeout as delay } from "node:timers/promises";
import pLimit, { type LimitFunction } from "p-limit";
import { type Cue, type CueName, type Cues, TONE_ID } from "#shared/audio/cues";
import { ECHO_MS, lengthMs, type Sound, wavOf } from "#shared/audio/sound";
import { causeOf } from "#shared/base/errors";
import type { Log } from "#shared/base/log";
import type { Settings } from "#shared/settings/schema";
import type { SpeechCache, SpeechPart } from "../tts/speech-cache.js";
import type { Sites } from "./sites.js";

/** How long after a sound's end the hub waits for the device to confirm that it was played. */
const [TONE_SLACK_MS, SPEECH_SLACK_MS] = [300, 3000];
/** The same for a device that makes its own speech, whose length the hub cannot know. */
const [LEAST_SAY_MS, MS_A_CHARACTER] = [10_000, 120];

/** A cue, a text or both. A request with neither only waits until the room is quiet. */
export interface SayRequest {
  cue?: CueName;
  text?: string;
  sessionId?: string;
  volume?: number;
  /** Set if another program asked for the speech. That program has then announced it already. */
  requestId?: string;
  /** Withdraws the request, unless it is being played already. */
  signal?: AbortSignal;
}

interface SpeechId {
  siteId: string;
  id: string;
  sessionId?: string | null;
}

/** What the speaker sends out. `hermes/tts.ts` turns it into MQTT messages. False means that the broker is away. */
export interface SpeakerOutput {
  play(siteId: string, id: string, wav: Buffer): boolean;
  /** A device that makes its own speech takes this as the request to speak. */
  speechStarted(speech: SpeechId, text: string): boolean;
  speechFinished(speech: SpeechId): void;
  setListening(siteId: string, isOn: boolean): void;
  failed(siteId: string, request: SayRequest, error: string): void;
}

interface Parts {
  settings: Settings;
  log: Log;
  sites: Sites;
  speech: SpeechCache;
  output: SpeakerOutput;
}

/** Speaks in the rooms: one thing at a time in each, and never while that room listens. */
export class Speaker {
  private readonly queues = new Map<string, LimitFunction>();
  private readonly holds = new Set<{ siteId: string; released: Promise<unknown> }>();
  private readonly speaking = new Set<string>();
  /** The rooms in which someone has cut the current reply short. */
  private readonly interrupted = new Set<string>();
  private readonly unconfirmed = new Map<string, (isConfirmed: boolean) => void>();
  private isClosed = false;

  constructor(
    private readonly parts: Parts,
    readonly cues: Cues,
  ) {}

  /** Whether the room's microphone is hearing the room's own speaker. */
  isSpeaking(siteId: string): boolean {
    return this.speaking.has(siteId);
  }

  speaksItself(siteId: string): boolean {
    return this.parts.settings["text-to-speech.self-speaking-sites"].includes(siteId);
  }

  /** Keeps the room quiet until `released` settles. */
  hold(siteId: string, released: Promise<unknown>): void {
    const hold = { siteId, released: released.finally(() => this.holds.delete(hold)) };
    this.holds.add(hold);
  }

  /** Resolves when the room is quiet again: true if the device confirmed all of it. A failure is logged and published. */
  async say(siteId: string, request: SayRequest): Promise<boolean> {
    const queue = this.queues.get(siteId) ?? pLimit(1);
    const waiting = (): number => queue.activeCount + queue.pendingCount;
    const key = waiting() === 0 ? "limits.sites" : "limits.queued-per-site";
    if ((waiting() || this.queues.size) >= this.parts.settings[key])
      return this.fail(siteId, request, `too much is waiting (${key})`);
    this.queues.set(siteId, queue);
    try {
      return await queue(() => this.sayNow(siteId, request));
    } catch (error) {
      return this.fail(siteId, request, causeOf(error));
    } finally {
      if (waiting() === 0 && this.queues.get(siteId) === queue) this.queues.delete(siteId);
    }
  }

  /** Plays a sound at once, although the room listens. */
  playAtOnce(siteId: string, name: CueName): void {
    const cue = this.cues[name];
    if (cue) this.parts.output.play(siteId, requestIdFor(cue), wavOf(cue));
  }

  confirmPlayed(siteId: string, id: string, isInterrupted: boolean): void {
    if (isInterrupted && this.unconfirmed.has(`${siteId}/${id}`) && this.speaking.has(siteId))
      this.interrupted.add(siteId);
    this.unconfirmed.get(`${siteId}/${id}`)?.(true);
  }

  confirmSaid(id: string): void {
    this.unconfirmed.get(id)?.(true);
  }

  close(): void {
    this.isClosed = true;
    for (const finish of this.unconfirmed.values()) finish(false);
  }

  private async sayNow(siteId: string, request: SayRequest): Promise<boolean> {
    const cue = request.cue && this.cues[request.cue];
    const isCued =
      !cue || (await this.whenFree(siteId, request, !cue.isTone, () => this.play(siteId, cue, requestIdFor(cue))));
    const text = request.text?.trim();
    return text && !request.signal?.aborted ? this.speak(siteId, text, request) : isCued;
  }

  private async speak(siteId: string, text: string, request: SayRequest): Promise<boolean> {
    const { speech, output, sites } = this.parts;
    const { sessionId, requestId: id = randomUUID(), volume } = request;
    const isAnnounced = request.requestId !== undefined;
    const announce = (): boolean => isAnnounced || output.speechStarted({ siteId, id, sessionId }, text);
    if (this.speaksItself(siteId))
      return this.whenFree(siteId, request, true, () =>
        this.confirmation(id, LEAST_SAY_MS + MS_A_CHARACTER * text.length, announce),
      );
    // Other devices expect one sound for one text.
    const [first, ...rest] = sites.isSatellite(siteId) ? speech.partsOf(text) : [() => speech.speechFor(text)];
    const sound = await first();
    return this.whenFree(siteId, request, true, async () => {
      announce();
      const isPlayed = await this.playInTurn(siteId, sound, rest, id, volume).catch((error) =>
        this.fail(siteId, request, causeOf(error)),
      );
      if (!isAnnounced) output.speechFinished({ siteId, id, sessionId });
      return isPlayed;
    });
  }

  /** Makes each part while the one before it plays. The last part has the request's id. */
  private async playInTurn(
    siteId: string,
    first: Sound,
    rest: SpeechPart[],
    id: string,
    volume?: number,
  ): Promise<boolean> {
    let sound = first;
    for (const part of rest) {
      const playing = this.play(siteId, { ...sound, isTone: false }, randomUUID(), volume);
      const next = part();
      // Its failure matters only if the reply goes on.
      next.catch(() => {});
      if (!(await playing)) return false;
      if (this.interrupted.has(siteId)) return true;
      sound = await next;
      if (this.holdOn(siteId) || this.isClosed) return !this.isClosed;
    }
    return this.play(siteId, { ...sound, isTone: false }, id, volume);
  }

  private holdOn(siteId: string): Promise<unknown> | undefined {
    return [...this.holds].find((hold) => hold.siteId === siteId)?.released;
  }

  /** Waits until the room has stopped listening, then plays. During a voice, the room is told not to listen. */
  private async whenFree(
    siteId: string,
    { signal }: SayRequest,
    isVoice: boolean,
    play: () => Promise<boolean>,
  ): Promise<boolean> {
    for (let hold = this.holdOn(siteId); hold; hold = this.holdOn(siteId)) await hold;
    if (signal?.aborted || this.isClosed) return false;
    if (!isVoice) return play();
    const { output, sites } = this.parts;
    this.speaking.add(siteId);
    output.setListening(siteId, false);
    sites.showActivity(siteId, "speaking");
    const isPlayed = await play();
    if (!sites.isSatellite(siteId)) await delay(ECHO_MS);
    this.speaking.delete(siteId);
    this.interrupted.delete(siteId);
    output.setListening(siteId, true);
    sites.showActivity(siteId, "idle");
    return isPlayed;
  }

  private play(siteId: string, sound: Cue, id: string, volume?: number): Promise<boolean> {
    const { output, settings } = this.parts;
    const wav = wavOf(sound, volume);
    if (wav.length + 1000 > settings["limits.packet-bytes"])
      return Promise.resolve(this.fail(siteId, {}, "the sound is too long to send (limits.packet-bytes)"));
    const limitMs = lengthMs(sound) + (sound.isTone ? TONE_SLACK_MS : SPEECH_SLACK_MS);
    return this.confirmation(`${siteId}/${id}`, limitMs, () => output.play(siteId, id, wav));
  }

  private confirmation(key: string, limitMs: number, send: () => boolean): Promise<boolean> {
    return new Promise((resolve) => {
      const finish = (isConfirmed: boolean): void => {
        clearTimeout(timer);
        this.unconfirmed.delete(key);
        resolve(isConfirmed);
      };
      const timer = setTimeout(finish, limitMs, false);
      this.unconfirmed.set(key, finish);
      if (!send()) finish(false);
    });
  }

  private fail(siteId: string, request: SayRequest, error: string): false {
    if (this.isClosed) return false;
    this.parts.log.warn(`Cannot speak at ${siteId}: ${error}`);
    this.parts.output.failed(siteId, request, error);
    return false;
  }
}

function requestIdFor({ isTone }: Cue): string {
  return (isTone ? TONE_ID : "") + randomUUID();
}
