import { randomUUID } from "node:crypto";
import type { EventEmitter } from "node:events";
import { SampleConverter } from "#shared/audio/decode";
import { causeOf } from "#shared/faults";
import type { Log } from "#shared/log";
import { decodeAudioFrame } from "#shared/mqtt/audio-frame";
import type { Connection } from "#shared/mqtt/connection";
import { type IntentMessage, messages, type RejectedMessage } from "#shared/mqtt/messages";
import { topics } from "#shared/mqtt/topics";
import { heardText, type Transcript } from "#shared/transcript";
import { recognizeText } from "../sentences/recognize.js";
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
  events: EventEmitter<HubEvents>;
  log: Log;
}

/** Connects the sessions to the broker, the decoders and the clock. */
export class Dialogue {
  private readonly sessions: Sessions;
  private readonly announcer: Announcer;
  private readonly streams = new Map<Session, { stream: CommandStream; converter?: SampleConverter }>();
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
      this.streams.set(session, { stream });
      void stream.transcript.then((transcript) => this.handle({ kind: "heard", session, transcript }));
      this.announcer.started(session);
    } else if (effect.kind === "audio" && open) {
      const { format, data } = effect.frame;
      if (!open.converter || JSON.stringify(open.converter.format) !== JSON.stringify(format))
        open.converter = new SampleConverter(format);
      open.stream.push(open.converter.push(data));
    } else if (effect.kind === "finish-audio") {
      open?.stream.finish();
    } else if (effect.kind === "end") {
      open?.stream.cancel();
      this.streams.delete(session);
      void this.answer(session, effect.transcript);
    }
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
    const message = this.announcer.understood(session, transcript, intent);
    if (message) events.emit("intent", message);
    else log.warn(`Dropped "${intent.raw_text}" from ${session.siteId}, because the broker cannot be reached.`);
  }
}
