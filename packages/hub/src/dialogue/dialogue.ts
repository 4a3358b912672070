import { randomUUID } from "node:crypto";
import { Clocked } from "#shared/base/clocked";
import { decodeAudioFrame } from "#shared/protocol/audio-frame";
import { type IntentMessage, messages } from "#shared/protocol/messages";
import { topics } from "#shared/protocol/topics";
import { heardText, type RejectionReason } from "#shared/protocol/transcript";
import { wakewordIdOf } from "#shared/wake/wake-detector";
import { Announcer } from "../hermes/publisher.js";
import { serveAlone } from "../hermes/services.js";
import type { House } from "../house.js";
import { type StreamWake, WakeService } from "../sites/wake-service.js";
import { type Hearing, Listener } from "./captures.js";
import { type Session, type SessionEffect, type SessionEvent, Sessions, type Speech, type Turn } from "./sessions.js";
import { answer, hasAnswer } from "./skills.js";
import { Turns } from "./turns.js";
import type { Outcome } from "./understanding.js";

/** A wake word in the night that nothing follows gets no second sound. */
const SILENT_REJECTIONS: RejectionReason[] = ["no-speech", "no-audio", "other-room", "cancelled"];

interface OpenTurn {
  hearing: Hearing;
  outcome?: Outcome;
  message?: IntentMessage;
}

/** Connects the sessions to the broker, the rooms' ears and their voices. */
export class Dialogue {
  private readonly sessions: Clocked<SessionEvent, SessionEffect>;
  private readonly announcer: Announcer;
  private readonly listener: Listener;
  private readonly turns: Turns;
  private readonly wakeService: WakeService;
  private readonly openTurns = new WeakMap<Turn, OpenTurn>();
  /** The turn that has switched off each room's wake word. */
  private readonly listeningTurns = new Map<string, Turn>();
  private readonly devices = new Set<string>();
  private readonly streamWakes = new WeakMap<Session, StreamWake>();
  private readonly speeches = new WeakMap<Speech, AbortController>();

  constructor(private readonly house: House) {
    this.sessions = new Clocked<SessionEvent, SessionEffect>(new Sessions(house.settings), (effect) =>
      this.perform(effect),
    );
    this.announcer = new Announcer(house);
    this.listener = new Listener(house);
    this.turns = new Turns(house, this.listener);
    this.wakeService = new WakeService(house, (wake) => this.wakeForStream(wake));
    serveAlone(house, this.listener, this.announcer);
    this.followRooms();
    this.followSkills();
  }

  async close(): Promise<void> {
    for (const siteId of this.listeningTurns.keys()) this.house.speaker.playAtOnce(siteId, "error");
    this.sessions.handle({ kind: "reset" });
    for (const part of [this.sessions, this.listener, this.turns]) part.close();
    await this.wakeService.close();
  }

  private followRooms(): void {
    const { connection, sites } = this.house;
    const { sessions } = this;
    connection.onJson(topics.wake("+"), messages.wake, ({ sessionId, ...wake }, [wakewordId]) => {
      const session = { ...wake, sessionId: sessionId ?? randomUUID(), wakewordId, customData: wakewordId };
      if (!sites.isMuted(wake.siteId)) sessions.handle({ kind: "wake", session, isIdGiven: sessionId !== undefined });
    });
    connection.onBytes(topics.siteListen("+"), (_, [siteId]) => {
      const session = { siteId, sessionId: randomUUID() };
      sessions.handle({ kind: "start", session, isNotification: false, canBeEnqueued: false, question: {} });
    });
    connection.onBytes(topics.audioFrame("+"), (payload, [siteId]) => this.hear(payload, siteId));
    connection.onBytes(topics.sessionFrame("+", "+"), (payload, [siteId, sessionId]) =>
      this.hear(payload, siteId, sessionId),
    );
    connection.onJson(topics.stopListening, messages.ofSession, ({ siteId, sessionId }) =>
      this.listener.stop(siteId, sessionId),
    );
    sites.on("silenced", (siteId) => sessions.handle({ kind: "reset", siteId }));
    // Audio may have been lost, and an intent could only be late.
    connection.on("down", () => sessions.handle({ kind: "reset" }));
    connection.on("up", () => this.devices.clear());
    sites.on("removed", (siteId) => this.devices.delete(siteId));
  }

  private followSkills(): void {
    const { connection, sites } = this.house;
    const { sessions } = this;
    connection.onJson(
      topics.startSession,
      messages.startSession,
      ({ init: { type, canBeEnqueued, ...question }, ...start }) => {
        for (const siteId of sites.idsFor(start.siteId)) {
          const session = { ...start, siteId, sessionId: randomUUID() };
          sessions.handle({ kind: "start", session, isNotification: type === "notification", canBeEnqueued, question });
        }
      },
    );
    connection.onJson(topics.continueSession, messages.continueSession, ({ sessionId, customData, ...question }) =>
      sessions.handle({ kind: "continue", sessionId, customData, question }),
    );
    connection.onJson(topics.endSession, messages.endSession, (message) =>
      sessions.handle({ kind: "end", ...message }),
    );
    connection.onJson(topics.configure, messages.configure, ({ intents }) => this.turns.configure(intents));
  }

  private hear(payload: Buffer, siteId: string, sessionId?: string): void {
    const { sites, speaker, settings } = this.house;
    const frame = decodeAudioFrame(payload);
    if (!frame.tag && !this.devices.has(siteId)) this.meet(siteId);
    if (sites.isMuted(siteId) || (!frame.tag && speaker.isSpeaking(siteId))) return;
    if (!sites.isOff("asr", siteId)) this.listener.hear(siteId, frame, sessionId);
    const isStreaming = settings["wake-word.streaming-sites"]?.includes(siteId) ?? true;
    if (isStreaming && !frame.tag && sessionId === undefined) this.wakeService.hear(siteId, frame);
  }

  /** A device stays switched off if the hub or the broker went away in the middle of its session. */
  private meet(siteId: string): void {
    this.house.sites.noteDevice(siteId);
    this.devices.add(siteId);
    if (this.listener.isListeningAt(siteId) || this.house.speaker.isSpeaking(siteId)) return;
    for (const reason of ["dialogueSession", "ttsSay"]) this.announcer.wakeable({ siteId }, reason);
  }

  private wakeForStream(wake: StreamWake): void {
    const { sites, settings } = this.house;
    const { siteId } = wake;
    // In the middle of a command the wake word is just a word, as in "turn on the computer".
    if (
      sites.isOff("hotword", siteId) ||
      sites.isMuted(siteId) ||
      (this.listener.isListeningAt(siteId) && !wake.followsPause)
    )
      return;
    const wakewordId = wakewordIdOf(wake.keyword, settings);
    const session = { siteId, sessionId: randomUUID(), wakewordId, customData: wakewordId };
    this.streamWakes.set(session, wake);
    this.sessions.handle({ kind: "wake", session, isIdGiven: false });
  }

  private perform(effect: SessionEffect): void {
    const { announcer } = this;
    if (effect.kind === "started") {
      if (this.streamWakes.has(effect.session)) announcer.woken(effect.session);
      announcer.session(topics.sessionStarted, effect.session);
    } else if (effect.kind === "queued") announcer.session(topics.sessionQueued, effect.session);
    else if (effect.kind === "ended") announcer.ended(effect.session, effect.reason);
    else if (effect.kind === "say") this.say(effect.speech);
    else if (effect.kind === "hush") this.speeches.get(effect.speech)?.abort();
    else if (effect.kind === "error") announcer.error("dialogueManager", effect.error, effect);
    else if ("turn" in effect) this.performOnTurn(effect.kind, effect.turn);
  }

  private performOnTurn(kind: Extract<SessionEffect, { turn: Turn }>["kind"], turn: Turn): void {
    const open = this.openTurns.get(turn);
    if (kind === "listen") this.listen(turn);
    else if (kind === "publish") this.publish(turn);
    else if (kind === "cut-short") open?.hearing.cutShort();
    else if (kind === "cancel") {
      open?.hearing.cancel();
      this.stopListening(turn);
    } else if (open?.outcome) {
      this.announcer.session(topics.sessionNotRecognized, turn.session, { input: heardText(open.outcome.transcript) });
    }
  }

  private listen(turn: Turn): void {
    const { session } = turn;
    const { hearing, outcome } = this.turns.begin(
      turn,
      turn.opener === "wake" ? this.streamWakes.get(session) : undefined,
    );
    const open: OpenTurn = { hearing };
    this.openTurns.set(turn, open);
    if (this.house.sites.isMuted(session.siteId)) {
      hearing.cancel();
    } else {
      this.listeningTurns.set(session.siteId, turn);
      this.announcer.listening(turn);
      this.house.sites.showActivity(session.siteId, "listening");
    }
    void outcome.then((heard) => {
      open.outcome = heard;
      open.message = heard.intent && this.announcer.intentMessage(session, heard.intent, heard.transcript);
      const isAnswering = open.message && hasAnswer(this.house, open.message);
      this.sessions.handle({ kind: "heard", turn, rejection: heard.rejection, isAnswering });
    });
  }

  /** The wake word comes back at once, so a command that no skill answers does not leave the room deaf. */
  private stopListening(turn: Turn, isAnswering = false): void {
    const { siteId } = turn.session;
    this.announcer.stopped(turn.session);
    if (isAnswering) this.announcer.answering(turn.session);
    if (this.listeningTurns.get(siteId) !== turn) return;
    this.listeningTurns.delete(siteId);
    this.announcer.wakeable(turn.session);
    this.house.sites.showActivity(siteId, isAnswering ? "thinking" : "idle");
  }

  private publish(turn: Turn): void {
    const { house, announcer } = this;
    const { session } = turn;
    const { outcome, hearing, message } = this.openTurns.get(turn) ?? {};
    if (!outcome) return;
    const { transcript, rejection } = outcome;
    const isAnswering = message !== undefined && hasAnswer(house, message);
    announcer.captured(
      session,
      { ...transcript, rejection },
      session.sendAudioCaptured ? hearing?.samples() : undefined,
    );
    this.stopListening(turn, isAnswering);
    if (rejection) {
      announcer.rejected(session, transcript, rejection);
      if (!SILENT_REJECTIONS.includes(rejection)) void house.speaker.say(session.siteId, { cue: "error" });
    } else if (message && announcer.understood(session, message, transcript.confidence)) {
      if (isAnswering) void this.reply(session, message);
      else void house.speaker.say(session.siteId, { cue: "done" });
    }
  }

  private async reply({ siteId, sessionId }: Session, message: IntentMessage): Promise<void> {
    const { text, hasFailed } = await answer(this.house, message);
    this.house.sites.showActivity(siteId, this.listeningTurns.has(siteId) ? "listening" : "idle");
    if (!text) void this.house.speaker.say(siteId, { cue: hasFailed ? "error" : "done" });
    this.sessions.handle({ kind: "end", sessionId, text });
  }

  private say(speech: Speech): void {
    const { siteId, sessionId } = speech.session;
    const hush = new AbortController();
    this.speeches.set(speech, hush);
    if (speech.text) this.announcer.answering(speech.session);
    void this.house.speaker
      .say(siteId, { text: speech.text, sessionId, signal: hush.signal })
      .then(() => this.sessions.handle({ kind: "spoken", speech }));
  }
}
