import { randomUUID } from "node:crypto";
import type { Intent } from "#shared/intent";
import type { Connection } from "#shared/mqtt/connection";
import { type CommandOrigin, type IntentMessage, messages, type RejectedMessage } from "#shared/mqtt/messages";
import { topics } from "#shared/mqtt/topics";
import { heardText, type RejectionReason, type Transcript } from "#shared/transcript";
import { asrTokens, hermesIntent } from "./hermes-intent.js";
import type { Session } from "./sessions.js";

const TERMINATIONS: Record<RejectionReason, string> = {
  "no-match": "intentNotRecognized",
  "low-confidence": "intentNotRecognized",
  negated: "intentNotRecognized",
  "too-long": "intentNotRecognized",
  "no-speech": "timeout",
  "no-audio": "timeout",
  "too-late": "error",
  "audio-lost": "error",
  error: "error",
};

/** Tells the broker what happens in a session, in Hermes and on our own topics. */
export class Announcer {
  private readonly rooms = new Map<string, string>();

  constructor(private readonly connection: Connection) {
    const noteRoom = (payload: Buffer, [siteId]: string[]): void => {
      const room = payload.length > 0 && connection.parse(messages.siteState, payload).room;
      if (room) this.rooms.set(siteId, room);
      else this.rooms.delete(siteId);
    };
    connection.onBytes(topics.siteState("+"), noteRoom, true);
  }

  started({ siteId, sessionId, wakewordId }: Session): void {
    this.send(topics.sessionStarted, { sessionId, siteId, customData: wakewordId, lang: null });
    this.send(topics.startListening, { siteId, sessionId, wakewordId, stopOnSilence: true, sendAudioCaptured: false });
  }

  /** Undefined if the broker is away: the command is then dropped, so that it cannot act late. */
  understood(session: Session, transcript: Transcript, intent: Intent): IntentMessage | undefined {
    const message: IntentMessage = { ...intent, words: transcript.words, ...this.origin(session) };
    this.captured(session, transcript, intent.raw_text);
    const isSent = this.send(topics.intent(intent.intent.name), message);
    this.send(topics.hermesIntent(intent.intent.name), hermesIntent(intent, transcript, session, message.id));
    this.ended(session, "nominal");
    return isSent ? message : undefined;
  }

  rejected(session: Session, transcript: Transcript, reason: RejectionReason): RejectedMessage {
    const { confidence, words } = transcript;
    const message: RejectedMessage = {
      reason,
      text: heardText(transcript),
      confidence,
      words,
      ...this.origin(session),
    };
    const { siteId, sessionId, wakewordId } = session;
    // Without text, so that no other service can make an intent of it.
    this.captured(session, { ...transcript, words: [] }, "");
    this.send(topics.rejected, message);
    this.send(topics.notRecognized, { input: message.text, siteId, id: message.id, customData: wakewordId, sessionId });
    this.ended(session, TERMINATIONS[reason]);
    return message;
  }

  private captured(session: Session, { confidence, seconds, words }: Transcript, text: string): void {
    this.send(topics.textCaptured, {
      text,
      likelihood: confidence,
      seconds,
      ...session,
      asrTokens: [asrTokens(words)],
      lang: null,
    });
  }

  private ended({ siteId, sessionId, wakewordId }: Session, reason: string): void {
    this.send(topics.stopListening, { siteId, sessionId });
    this.send(topics.sessionEnded, { termination: { reason }, sessionId, siteId, customData: wakewordId });
  }

  private origin({ siteId, sessionId }: Session): CommandOrigin {
    const room = this.rooms.get(siteId) ?? siteId;
    return { id: randomUUID(), site_id: siteId, room, session_id: sessionId, timestamp: new Date().toISOString() };
  }

  /** One QoS for all, because a broker keeps the order only within one. */
  private send(topic: string, message: object): boolean {
    return this.connection.publish(topic, message, 1);
  }
}
