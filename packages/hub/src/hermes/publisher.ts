import { randomUUID } from "node:crypto";
import { encodeWav } from "#shared/audio/wav";
import type { Intent } from "#shared/protocol/intent";
import type { CommandOrigin, IntentMessage, RejectedMessage } from "#shared/protocol/messages";
import { topics } from "#shared/protocol/topics";
import { type HeardWord, heardText, type RejectionReason, type Transcript } from "#shared/protocol/transcript";
import { wakeMessage } from "#shared/wake/wake-detector";
import type { Session, Termination, Turn } from "../dialogue/sessions.js";
import type { House } from "../house.js";
import { asrTokens, type HermesOrigin, hermesIntent } from "./intent.js";

/** Tells the broker what happens, in Hermes and on our own topics. */
export class Announcer {
  constructor(private readonly house: House) {}

  session(topic: string, { sessionId, siteId, customData, lang }: Session, more?: object): void {
    this.send(topic, { sessionId, siteId, customData: customData ?? null, lang: lang ?? null, ...more });
  }

  ended(session: Session, reason: Termination): void {
    this.session(topics.sessionEnded, session, { termination: { reason } });
  }

  /** An ESP32 that spots its own wake word streams only while the hub's is switched off, so that comes before every turn. */
  listening({ session, intentFilter }: Turn): void {
    const { siteId, sessionId, wakewordId = null, lang = null, sendAudioCaptured = false } = session;
    this.send(topics.toggle("hotword", false), { siteId, reason: "dialogueSession" });
    this.send(topics.startListening, {
      siteId,
      sessionId,
      wakewordId,
      lang,
      stopOnSilence: true,
      sendAudioCaptured,
      intentFilter: intentFilter ?? null,
    });
  }

  stopped({ siteId, sessionId }: HermesOrigin): void {
    this.send(topics.stopListening, { siteId, sessionId: sessionId ?? null });
  }

  /** Keeps our satellite from showing that it is idle while a reply is made. */
  answering({ siteId, sessionId }: Session): void {
    if (this.house.sites.isOwn(siteId)) this.send(topics.siteAnswering(siteId), { sessionId });
  }

  wakeable({ siteId }: HermesOrigin, reason = "dialogueSession"): void {
    this.send(topics.toggle("hotword", true), { siteId, reason });
  }

  /** It was the hub that spotted the wake word. */
  woken({ siteId, sessionId, wakewordId = "" }: Session): void {
    const sensitivity = this.house.sites.get(siteId)?.state.sensitivity ?? this.house.settings["wake-word.sensitivity"];
    this.send(topics.wake(wakewordId), wakeMessage(wakewordId, sensitivity, siteId, sessionId));
  }

  /** What was rejected has no text, so that no other service can make an intent of it. */
  captured({ siteId, sessionId, wakewordId, lang }: HermesOrigin, transcript: Transcript, audio?: Int16Array): void {
    const words = transcript.rejection ? [] : transcript.words;
    const origin = { siteId, sessionId: sessionId ?? null };
    this.send(topics.recordingFinished, origin);
    this.send(topics.textCaptured, {
      text: heardText({ ...transcript, words }),
      likelihood: transcript.confidence,
      seconds: transcript.seconds,
      ...origin,
      wakewordId: wakewordId ?? null,
      asrTokens: [asrTokens(words)],
      lang: lang ?? null,
    });
    if (audio) this.send(topics.audioCaptured(siteId, sessionId ?? siteId), encodeWav(audio));
  }

  intentMessage(
    origin: HermesOrigin,
    intent: Intent,
    { words, seconds }: Pick<Transcript, "words" | "seconds">,
  ): IntentMessage {
    const own = this.origin(origin);
    const spoken = intent.slots[this.house.settings["rooms.slot"]];
    return {
      ...intent,
      words,
      transcribe_seconds: seconds,
      ...own,
      room: typeof spoken === "string" ? spoken : own.room,
      site_room: own.room,
    };
  }

  /** False if the broker is away: the command is then dropped, so that it cannot act late. */
  understood(origin: HermesOrigin, message: IntentMessage, asrConfidence?: number): boolean {
    if (!this.send(topics.intent(message.intent.name), message)) return false;
    this.parsed(
      { ...origin, id: message.id, asrConfidence },
      message,
      message.words.length > 0 ? message.words : undefined,
    );
    this.house.events.emit("intent", message);
    return true;
  }

  parsed(origin: HermesOrigin, intent: Intent, words?: HeardWord[]): void {
    const message = hermesIntent(intent, origin, words);
    const { input, siteId, id, slots, sessionId } = message;
    this.send(topics.intentParsed, { input, intent: message.intent, siteId, id, slots, sessionId });
    this.send(topics.hermesIntent(intent.intent.name), message);
  }

  rejected(session: Session, transcript: Transcript, reason: RejectionReason): void {
    const { confidence, words } = transcript;
    const message: RejectedMessage = {
      reason,
      text: heardText(transcript),
      confidence,
      words,
      transcribe_seconds: transcript.seconds,
      ...this.origin(session),
    };
    this.send(topics.rejected, message);
    // A device would show an error for a command that another room is carrying out.
    if (reason !== "other-room") this.notRecognized({ ...session, id: message.id }, message.text);
    this.house.events.emit("rejected", message);
  }

  notRecognized({ siteId, id, customData, sessionId }: HermesOrigin, input: string): void {
    this.send(topics.notRecognized, {
      input,
      siteId,
      id: id ?? null,
      customData: customData ?? null,
      sessionId: sessionId ?? null,
    });
  }

  error(service: "nlu" | "dialogueManager", error: string, { siteId, sessionId }: Partial<HermesOrigin>): void {
    this.house.log.warn(`Cannot serve ${siteId ?? `session ${sessionId}`}: ${error}`);
    this.send(topics.error(service), {
      error,
      siteId: siteId ?? "default",
      context: null,
      sessionId: sessionId ?? null,
    });
  }

  private origin({ siteId, sessionId = "" }: HermesOrigin): CommandOrigin {
    const room = this.house.sites.roomOf(siteId);
    return { id: randomUUID(), site_id: siteId, room, session_id: sessionId, timestamp: new Date().toISOString() };
  }

  /** One QoS for all, because a broker keeps the order only within one. */
  private send(topic: string, message: object): boolean {
    return this.house.connection.publish(topic, message, 1);
  }
}
