import { randomUUID } from "node:crypto";
import { setTimeout as delay } from "node:timers/promises";
import { type Cue, type CueName, type Cues, TONE_ID } from "#shared/audio/cues";
import { ECHO_MS, lengthMs, wavOf } from "#shared/audio/sound";
import { causeOf } from "#shared/base/errors";
import { decodeText } from "#shared/base/text-file";
import { messages } from "#shared/protocol/messages";
import { TOPIC_LEVEL, topics } from "#shared/protocol/topics";
import type { House } from "../house.js";
import { SpeechCache } from "../tts/speech-cache.js";

/** A device that has not said by this long after a sound's end that it is done will never say so. */
const [TONE_SLACK_MS, SPEECH_SLACK_MS] = [300, 3000];
/** For a device that makes its own speech, whose length the hub cannot know. */
const [LEAST_SAY_MS, MS_A_CHARACTER] = [10_000, 120];

/** A cue, a text or both. With neither, it only waits until the room is quiet. */
export interface Saying {
  cue?: CueName;
  text?: string;
  sessionId?: string;
  volume?: number;
  /** The id of another's tts/say, which is then not published again. */
  requestId?: string;
  /** Takes it back, unless it is being played already. */
  signal?: AbortSignal;
}

interface Line {
  last: Promise<unknown>;
  waiting: number;
}

/** Speaks in the rooms: one thing at a time in each, and never while it listens. It is also the Hermes tts service. */
export class Speaker {
  private readonly lines = new Map<string, Line>();
  private readonly holds = new Set<{ siteId: string; released: Promise<unknown> }>();
  private readonly speaking = new Set<string>();
  private readonly finishers = new Map<string, (isConfirmed: boolean) => void>();
  readonly speech: SpeechCache;
  private readonly stopping = new AbortController();

  constructor(
    private readonly house: Pick<House, "connection" | "sites" | "settings" | "log" | "vocabulary">,
    readonly cues: Cues,
  ) {
    const { connection, sites, vocabulary } = house;
    this.speech = new SpeechCache(house.settings);
    vocabulary.on("change", () => this.speech.clear());
    connection.onJson(topics.playFinished("+"), messages.finished, ({ id }, [siteId]) =>
      this.finishers.get(`${siteId}/${id}`)?.(true),
    );
    connection.onJson(topics.sayFinished, messages.finished, ({ id }) => this.finishers.get(`${id}`)?.(true));
    connection.onJson(topics.say, messages.say, ({ siteId, id, sessionId, ...saying }) => {
      if (this.speaksItself(siteId)) return;
      const requestId = id && TOPIC_LEVEL.test(id) ? id : randomUUID();
      void Promise.all(sites.idsFor(siteId).map((each) => this.say(each, { ...saying, sessionId, requestId }))).then(
        () => connection.publish(topics.sayFinished, { siteId, id: id ?? null, sessionId: sessionId ?? null }, 1),
      );
    });
    connection.onBytes(topics.siteSay("+"), (payload, [siteId]) => {
      const text = decodeText(payload.subarray(0, house.settings["limits.json-bytes"]));
      for (const each of sites.idsFor(siteId)) void this.say(each, { text });
    });
  }

  /** Whether the room's microphone is hearing the room's own speaker. */
  isSpeaking(siteId: string): boolean {
    return this.speaking.has(siteId);
  }

  /** Keeps the room quiet until then. */
  hold(siteId: string, released: Promise<unknown>): void {
    const hold = { siteId, released: released.finally(() => this.holds.delete(hold)) };
    this.holds.add(hold);
  }

  /** Resolves when the room is quiet again: true if the device confirmed all of it. A failure is logged and published. */
  async say(siteId: string, saying: Saying): Promise<boolean> {
    const { settings } = this.house;
    const line = this.lines.get(siteId) ?? { last: Promise.resolve(), waiting: 0 };
    const key = line.waiting === 0 ? "limits.sites" : "limits.queued-per-site";
    if ((line.waiting || this.lines.size) >= settings[key])
      return this.fail(siteId, saying, `too much is waiting (${key})`);
    this.lines.set(siteId, line);
    line.waiting++;
    const said = line.last
      .then(() => this.sayNow(siteId, saying))
      .catch((error) => this.fail(siteId, saying, causeOf(error)));
    line.last = said;
    return said.finally(() => --line.waiting === 0 && this.lines.delete(siteId));
  }

  /** Plays a sound at once, although the room listens. */
  playAtOnce(siteId: string, name: CueName): void {
    const cue = this.cues[name];
    if (cue) this.house.connection.publish(topics.playBytes(siteId, requestIdFor(cue)), wavOf(cue), 1);
  }

  close(): void {
    this.stopping.abort();
    for (const finish of this.finishers.values()) finish(false);
  }

  private speaksItself(siteId: string): boolean {
    return this.house.settings["text-to-speech.self-speaking-sites"].includes(siteId);
  }

  private async sayNow(siteId: string, saying: Saying): Promise<boolean> {
    const cue = saying.cue && this.cues[saying.cue];
    const isCued =
      !cue || (await this.whenFree(siteId, saying, !cue.isTone, () => this.play(siteId, cue, requestIdFor(cue))));
    const text = saying.text?.trim();
    return text && !saying.signal?.aborted ? this.speak(siteId, text, saying) : isCued;
  }

  private async speak(siteId: string, text: string, saying: Saying): Promise<boolean> {
    const { connection } = this.house;
    const { sessionId = null, requestId: id = randomUUID(), volume } = saying;
    const ask = (): unknown =>
      saying.requestId ?? connection.publish(topics.say, { text, siteId, id, sessionId, lang: null }, 1);
    if (this.speaksItself(siteId))
      return this.whenFree(siteId, saying, true, () =>
        this.confirmation(id, LEAST_SAY_MS + MS_A_CHARACTER * text.length, ask),
      );
    const sound = { ...(await this.speech.speechFor(text)), isTone: false };
    return this.whenFree(siteId, saying, true, async () => {
      ask();
      const isPlayed = await this.play(siteId, sound, id, volume);
      if (!saying.requestId) connection.publish(topics.sayFinished, { siteId, id, sessionId }, 1);
      return isPlayed;
    });
  }

  /** Waits until the room does not listen. `isVoice` shuts its ears for as long as `make` takes. */
  private async whenFree(
    siteId: string,
    { signal }: Saying,
    isVoice: boolean,
    make: () => Promise<boolean>,
  ): Promise<boolean> {
    const holding = (): Promise<unknown> | undefined =>
      [...this.holds].find((hold) => hold.siteId === siteId)?.released;
    for (let hold = holding(); hold; hold = holding()) await hold;
    if (signal?.aborted || this.stopping.signal.aborted) return false;
    if (!isVoice) return make();
    const { connection, sites } = this.house;
    const toggle = (isOn: boolean): void => {
      for (const service of ["hotword", "asr"] as const)
        connection.publish(topics.toggle(service, isOn), { siteId, reason: "ttsSay" }, 1);
      sites.showActivity(siteId, isOn ? "idle" : "speaking");
    };
    this.speaking.add(siteId);
    toggle(false);
    const isMade = await make();
    if (!sites.isOwn(siteId)) await delay(ECHO_MS);
    this.speaking.delete(siteId);
    toggle(true);
    return isMade;
  }

  private play(siteId: string, sound: Cue, id: string, volume?: number): Promise<boolean> {
    const { connection, settings } = this.house;
    const wav = wavOf(sound, volume);
    if (wav.length + 1000 > settings["limits.packet-bytes"])
      return Promise.resolve(this.fail(siteId, {}, "the sound is too long to send (limits.packet-bytes)"));
    const limitMs = lengthMs(sound) + (sound.isTone ? TONE_SLACK_MS : SPEECH_SLACK_MS);
    return this.confirmation(`${siteId}/${id}`, limitMs, () =>
      connection.publish(topics.playBytes(siteId, id), wav, 1),
    );
  }

  private confirmation(key: string, limitMs: number, send: () => unknown): Promise<boolean> {
    return new Promise((resolve) => {
      const finish = (isConfirmed: boolean): void => {
        clearTimeout(timer);
        this.finishers.delete(key);
        resolve(isConfirmed);
      };
      const timer = setTimeout(finish, limitMs, false);
      this.finishers.set(key, finish);
      if (send() === false) finish(false);
    });
  }

  private fail(siteId: string, { text, sessionId }: Saying, error: string): false {
    if (this.stopping.signal.aborted) return false;
    this.house.log.warn(`Cannot speak at ${siteId}: ${error}`);
    const context = text?.slice(0, 200) ?? null;
    this.house.connection.publish(topics.error("tts"), { error, siteId, context, sessionId: sessionId ?? null }, 1);
    return false;
  }
}

function requestIdFor({ isTone }: Cue): string {
  return (isTone ? TONE_ID : "") + randomUUID();
}
