import { randomUUID } from "node:crypto";
import type { EventEmitter } from "node:events";
import { SampleConverter } from "#shared/audio/decode";
import { joinSamples } from "#shared/audio/pcm";
import { causeOf } from "#shared/faults";
import type { Log } from "#shared/log";
import { decodeAudioFrame } from "#shared/mqtt/audio-frame";
import type { Connection } from "#shared/mqtt/connection";
import { type IntentMessage, messages, type RejectedMessage } from "#shared/mqtt/messages";
import { topics } from "#shared/mqtt/topics";
import { heardText, type Transcript } from "#shared/transcript";
import { recognizeText } from "../sentences/recognize.js";
import { thresholdFor } from "../speech/confidence.js";
import type { SecondTry } from "../speech/open/mixed.js";
import type { CommandStream, DecoderPool } from "../speech/pool.js";
import type { TrainedSentences } from "../training.js";
import { Announcer } from "./announcer.js";
import { type Session, type SessionEffect, type SessionEvent, Sessions } from "./sessions.js";

export interface HubEvents {
  intent: [IntentMessage];
  rejected: [RejectedMessage];
}

export interface DialogueParts {
  trained: TrainedSentences;
  connection: Connection;
  pool: DecoderPool;
  secondTry?: SecondTry;
  events: EventEmitter<HubEvents>;
  log: Log;
}

/** Connects the sessions to the broker, the decoders and the clock. */
export class Dialogue {
  private readonly sessions: Sessions;
  private readonly announcer: Announcer;
  private readonly streams = new Map<
    Session,
    { stream: CommandStream; audio: Int16Array[]; converter?: SampleConverter }
  >();
  private timer?: NodeJS.Timeout;
  private isClosed = false;

  constructor(private readonly parts: DialogueParts) {
    const { connection, trained } = parts;
    this.sessions = new Sessions(trained.profile.settings);
    this.announcer = new Announcer(connection);
    connection.onJson(topics.wake("+"), messages.wake, ({ siteId, sessionId = randomUUID() }, [wakewordId]) => {
      this.handle({ kind: "wake", session: { siteId, sessionId, wakewordId } });
    });
    connection.onBytes(topics.audioFrame("+"), (payload, [siteId]) =>
      this.handle({ kind: "frame", siteId, frame: decodeAudioFrame(payload) }),
    );
    connection.onJson(topics.stopListening, messages.ofSession, (message) => this.handle({ kind: "stop", ...message }));
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.timer);
  }

  private handle(event: SessionEvent): void {
    if (this.isClosed) return;
    // Not the time of day, which jumps when a Pi finds its time server.
    const now = performance.now();
    for (const effect of this.sessions.handle(event, now)) this.perform(effect);
    clearTimeout(this.timer);
    const wait = this.sessions.nextDeadline - now;
    if (Number.isFinite(wait)) this.timer = setTimeout(() => this.handle({ kind: "tick" }), Math.max(1, wait));
  }

  private perform(effect: SessionEffect): void {
    const { session } = effect;
    const open = this.streams.get(session);
    if (effect.kind === "start") {
      const stream = this.parts.pool.open();
      const audio: Int16Array[] = [];
      this.streams.set(session, { stream, audio });
      void this.hear(session, stream, audio);
      this.announcer.started(session);
    } else if (effect.kind === "audio" && open) {
      const { format, data } = effect.frame;
      if (!open.converter || JSON.stringify(open.converter.format) !== JSON.stringify(format))
        open.converter = new SampleConverter(format);
      const samples = open.converter.push(data);
      open.audio.push(samples);
      open.stream.push(samples);
    } else if (effect.kind === "finish-audio") {
      open?.stream.finish();
    } else if (effect.kind === "end") {
      open?.stream.cancel();
      this.streams.delete(session);
      void this.answer(session, effect.transcript);
    }
  }

  private async hear(session: Session, stream: CommandStream, audio: Int16Array[]): Promise<void> {
    const first = await stream.transcript;
    const { secondTry, log } = this.parts;
    if (first.rejection && secondTry) this.handle({ kind: "stop", ...session });
    const second = await secondTry?.(first, joinSamples(audio)).catch((error) => log.warn(causeOf(error)));
    this.handle({ kind: "heard", session, transcript: second ?? first });
  }

  private async answer(session: Session, transcript: Transcript): Promise<void> {
    const { trained, events, log } = this.parts;
    const complain = (error: unknown): undefined => void log.warn(causeOf(error));
    const intent = transcript.rejection
      ? undefined
      : await recognizeText(trained, heardText(transcript)).catch(complain);
    if (!intent?.intent.name) {
      events.emit(
        "rejected",
        this.announcer.rejected(session, transcript, transcript.rejection ?? (intent ? "no-match" : "error")),
      );
      return;
    }
    intent.intent.confidence *= transcript.confidence;
    // After a second try, words may have been dropped, and the decoder's own check has not been made.
    if (intent.intent.confidence < thresholdFor(intent.intent.name, trained.profile.settings)) {
      events.emit(
        "rejected",
        this.announcer.rejected(session, { ...transcript, confidence: intent.intent.confidence }, "low-confidence"),
      );
      return;
    }
    const message = this.announcer.understood(session, transcript, intent);
    if (message) events.emit("intent", message);
    else log.warn(`Dropped "${intent.raw_text}" from ${session.siteId}, because the broker cannot be reached.`);
  }
}
