import { encodeWav } from "#shared/audio/wav";
import type { Log } from "#shared/base/log";
import type { Connection } from "#shared/mqtt/connection";
import type { Intent } from "#shared/protocol/intent";
import type { IntentMessage, RejectedMessage } from "#shared/protocol/messages";
import { topics } from "#shared/protocol/topics";
import { type HeardWord, heardText, type Transcript } from "#shared/protocol/transcript";
import { wakeMessage } from "#shared/wake/wake-detector";
import type { DialogueOutput } from "../dialogue/output.js";
import type { Session, Termination, Turn } from "../dialogue/sessions.js";
import type { Sites } from "../sites/sites.js";
import { asrTokens, type HermesOrigin, hermesIntent } from "./intent.js";

/** Publishes what the dialogue does, in Hermes and on Earshot's own topics. */
export class HermesPublisher implements DialogueOutput {
  constructor(
    private readonly connection: Connection,
    private readonly sites: Pick<Sites, "isSatellite" | "sensitivityOf">,
    private readonly log: Log,
  ) {}

  sessionQueued(session: Session): void {
    this.sendSession(topics.sessionQueued, session);
  }

  /** A device publishes its own wake message. The hub does so where it spotted the wake word. */
  sessionStarted(session: Session): void {
    const { siteId, sessionId, wakewordId = "", streamWake } = session;
    if (streamWake)
      this.send(topics.wake(wakewordId), wakeMessage(wakewordId, this.sites.sensitivityOf(siteId), siteId, sessionId));
    this.sendSession(topics.sessionStarted, session);
  }

  sessionEnded(session: Session, reason: Termination): void {
    this.sendSession(topics.sessionEnded, session, { termination: { reason } });
  }

  sessionFailed(error: string, session: Partial<Session>): void {
    this.error("dialogueManager", error, session);
  }

  answerNotRecognized(session: Session, input: string): void {
    this.sendSession(topics.sessionNotRecognized, session, { input });
  }

  /** An ESP32 with its own wake word streams only after `toggleOff`, so every turn begins with that message. */
  listeningStarted({ session, intentFilter }: Turn): void {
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

  listeningStopped({ siteId, sessionId }: HermesOrigin): void {
    this.send(topics.stopListening, { siteId, sessionId: sessionId ?? null });
  }

  wakeWordResumed({ siteId }: HermesOrigin, reason = "dialogueSession"): void {
    this.send(topics.toggle("hotword", true), { siteId, reason });
  }

  /** Keeps our satellite from showing that it is idle while a reply is made. */
  answering({ siteId, sessionId }: Session): void {
    if (this.sites.isSatellite(siteId)) this.send(topics.siteAnswering(siteId), { sessionId });
  }

  /** A rejected command is published without text, so that no other service can make an intent of it. */
  transcribed({ siteId, sessionId, wakewordId, lang }: HermesOrigin, transcript: Transcript, audio?: Int16Array): void {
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

  intent(origin: HermesOrigin, message: IntentMessage, asrConfidence?: number): boolean {
    if (!this.send(topics.intent(message.intent.name), message)) return false;
    const words = message.words.length > 0 ? message.words : undefined;
    this.intentParsed({ ...origin, id: message.id, asrConfidence }, message, words);
    return true;
  }

  intentParsed(origin: HermesOrigin, intent: Intent, words?: HeardWord[]): void {
    const message = hermesIntent(intent, origin, words);
    const { input, siteId, id, slots, sessionId } = message;
    this.send(topics.intentParsed, { input, intent: message.intent, siteId, id, slots, sessionId });
    this.send(topics.hermesIntent(intent.intent.name), message);
  }

  rejected(session: Session, message: RejectedMessage): void {
    this.send(topics.rejected, message);
    // A device would show an error for a command that another room is carrying out.
    if (message.reason !== "other-room") this.notRecognized({ ...session, id: message.id }, message.text);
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
    this.log.warn(`Cannot serve ${siteId ?? `session ${sessionId}`}: ${error}`);
    this.send(topics.error(service), {
      error,
      siteId: siteId ?? "default",
      context: null,
      sessionId: sessionId ?? null,
    });
  }

  private sendSession(topic: string, { sessionId, siteId, customData, lang }: Session, more?: object): void {
    this.send(topic, { sessionId, siteId, customData: customData ?? null, lang: lang ?? null, ...more });
  }

  /** All go with QoS 1, because a broker keeps the order of messages only within one QoS. */
  private send(topic: string, message: object): boolean {
    return this.connection.publish(topic, message, 1);
  }
}
