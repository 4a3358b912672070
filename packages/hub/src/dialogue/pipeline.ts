import { ECHO_MS, lengthMs } from "#shared/audio/sound";
import { causeOf } from "#shared/base/errors";
import type { Log } from "#shared/base/log";
import type { Intent } from "#shared/protocol/intent";
import type { CommandOrigin, IntentMessage } from "#shared/protocol/messages";
import type { RejectionReason, Transcript } from "#shared/protocol/transcript";
import type { Settings } from "#shared/settings/schema";
import type { SpeechService } from "../asr/service.js";
import type { Vocabulary } from "../profile/vocabulary.js";
import { RoomChooser } from "../sites/room-chooser.js";
import type { Site, Sites } from "../sites/sites.js";
import type { Speaker } from "../sites/speaker.js";
import type { Captures } from "./captures.js";
import { Command } from "./command.js";
import { type Doubt, doubtAbout, settle } from "./doubt.js";
import type { HubEvents } from "./events.js";
import { commandOrigin, intentMessage, rejectedMessage } from "./messages.js";
import type { CommandSource, DialogueOutput } from "./output.js";
import type { SessionEvent, Turn } from "./sessions.js";
import type { Answer, Skills } from "./skills.js";
import { type Outcome, understand } from "./understanding.js";
import { unmatchedIntent, unmatchedSpeech } from "./unmatched.js";

/** These get no error sound. A false wake in the night should not make a second noise. */
const SILENT_REJECTIONS: RejectionReason[] = ["no-speech", "no-audio", "other-room", "cancelled"];

export interface PipelineParts {
  settings: Settings;
  log: Log;
  vocabulary: Pick<Vocabulary, "trained" | "usualIntents">;
  asr: Pick<SpeechService, "transcribeOpen">;
  sites: Sites;
  speaker: Speaker;
  captures: Captures;
  skills: Skills;
  output: DialogueOutput;
  events: HubEvents;
}

/** Takes each command once through its stages: capture, understand, choose the room, publish, answer. */
export class CommandPipeline {
  private readonly roomChooser: RoomChooser;
  /** The command that is being captured in each room. */
  private readonly listening = new Map<string, Command>();
  /** The rooms that did not confirm the last speech. They may have no speaker. */
  private readonly unconfirmed = new WeakSet<Site>();

  constructor(private readonly parts: PipelineParts) {
    this.roomChooser = new RoomChooser(parts.sites);
  }

  /** Starts to capture a command's audio, with the wake sound if the device makes none itself. */
  open(turn: Turn, intents: readonly string[] | undefined): Command {
    const { vocabulary, sites, speaker, captures, output } = this.parts;
    const { siteId, sessionId } = turn.session;
    const isWoken = turn.opener === "wake";
    const wake = isWoken ? turn.session.streamWake : undefined;
    // An ESP32 stops streaming while it plays, which would cut a hole in a command that is under way.
    const cue =
      turn.opener === "question" || sites.isSatellite(siteId) || wake?.isSpeakingOn ? undefined : speaker.cues.wake;
    const skipMs = cue && !cue.isTone ? lengthMs(cue) + ECHO_MS : 0;
    const isAnswer = turn.opener === "question" || (!isWoken && turn.intentFilter !== undefined);
    const choices = turn.doubt?.question.choices;
    const capture = captures.start({
      siteId,
      sessionId,
      intents,
      choices,
      isAnswer,
      isWoken,
      hasWakeTone: cue?.isTone,
      skipMs,
    });
    if (cue) queueMicrotask(() => speaker.playAtOnce(siteId, "wake"));
    if (wake) capture.prime(wake.since);
    const context = {
      trained: vocabulary.trained,
      intents: intents ?? vocabulary.usualIntents,
      room: sites.roomOf(siteId),
      isAnswer,
    };
    const command = new Command(turn, context, capture);
    if (sites.isMuted(siteId)) {
      capture.cancel();
    } else {
      this.listening.set(siteId, command);
      output.listeningStarted(turn);
      sites.showActivity(siteId, "listening");
    }
    return command;
  }

  /** The rest of a command's life. `tellSession` lets its session go on. */
  async run(command: Command, tellSession: (event: SessionEvent) => void): Promise<void> {
    const { turn } = command;
    const isCompeting = turn.opener === "wake" && this.parts.settings["rooms.choose-best"];
    if (isCompeting) this.roomChooser.enter(command.siteId, command.capture.fingerprint);
    const transcript = await command.capture.transcript;
    const { outcome, doubt } = await this.understand(command, transcript);
    command.outcome = isCompeting && !command.isCancelled ? await this.chooseRoom(command, outcome, doubt) : outcome;
    if (command.isCancelled) return;
    if (doubt && command.outcome.rejection !== "other-room" && !command.isCutShort) {
      this.endTurn(command, { ...transcript, rejection: "low-confidence" }, true);
      tellSession({ kind: "doubted", turn, doubt });
      return;
    }
    const { toAnswer, isAnswering } = this.publish(command, command.outcome);
    tellSession({ kind: "heard", turn, rejection: command.outcome.rejection, isAnswering });
    if (!toAnswer) return;
    const text = await this.answer(toAnswer);
    tellSession({ kind: "end", sessionId: turn.session.sessionId, text });
  }

  cutShort(command: Command): void {
    command.isCutShort = true;
    command.capture.cutShort();
  }

  noteSpeech(siteId: string, isConfirmed: boolean): void {
    const site = this.parts.sites.get(siteId);
    if (site) this.unconfirmed[isConfirmed ? "delete" : "add"](site);
  }

  cancel(command: Command): void {
    command.isCancelled = true;
    command.capture.cancel();
    this.roomChooser.withdraw(command.capture.fingerprint);
    this.stopListening(command, false);
  }

  /** Publishes and answers an intent that came from no session, such as over HTTP. Undefined if the broker is away. */
  async actOn(
    siteId: string,
    intent: Intent,
    heard: Pick<Transcript, "words" | "seconds">,
  ): Promise<Answer | undefined> {
    const { settings, skills, sites, speaker } = this.parts;
    const message = intentMessage(this.originOf({ siteId }), intent, heard, settings["rooms.slot"]);
    if (!this.publishIntent({ siteId }, message)) return undefined;
    const answer = await skills.answer(message);
    if (answer.text && sites.get(siteId)?.isOnline) void speaker.say(siteId, { text: answer.text });
    return answer;
  }

  /** The rooms that are in the middle of a command. */
  get listeningSites(): string[] {
    return [...this.listening.keys()];
  }

  close(): void {
    this.roomChooser.close();
  }

  private async understand(command: Command, transcript: Transcript): Promise<{ outcome: Outcome; doubt?: Doubt }> {
    const { context, capture, turn } = command;
    try {
      if (turn.doubt) return { outcome: await settle(turn.doubt, transcript) };
      const outcome = await understand(transcript, context);
      const doubt = this.mayAsk(command, outcome) ? await doubtAbout(outcome, context) : undefined;
      const name = this.parts.settings["dialogue.unmatched-intent"];
      // A skill that has asked a question is told of what it did not expect in its own session.
      if (doubt || name === undefined || context.isAnswer || turn.intentFilter) return { outcome, doubt };
      const open = await unmatchedSpeech(outcome, capture.samples(), this.parts.asr, context);
      return { outcome: open ? { transcript: open, intent: unmatchedIntent(name, open) } : outcome };
    } catch (error) {
      this.parts.log.warn(causeOf(error));
      return { outcome: { transcript, rejection: "error" } };
    }
  }

  /** A skill that leads the dialogue asks its own questions. A good command is not put at risk where none may be heard. */
  private mayAsk({ turn, context, siteId }: Command, { intent }: Outcome): boolean {
    const { settings, sites } = this.parts;
    const site = sites.get(siteId);
    const mayBeSilent = site !== undefined && (this.unconfirmed.has(site) || site.state.volume === 0);
    const isSkills = context.isAnswer || turn.sendIntentNotRecognized;
    return settings["dialogue.ask-which"] && !isSkills && !(intent && mayBeSilent);
  }

  private async chooseRoom({ capture: { fingerprint } }: Command, outcome: Outcome, doubt?: Doubt): Promise<Outcome> {
    if (outcome.rejection === "overloaded") {
      this.roomChooser.withdraw(fingerprint);
      return outcome;
    }
    // A room that would ask competes as one that would act, or else every room that heard the command would ask.
    const isBest = await this.roomChooser.isBest(fingerprint, (doubt?.likelier ?? outcome.intent)?.text);
    return isBest ? outcome : { transcript: outcome.transcript, rejection: "other-room" };
  }

  private publish(command: Command, outcome: Outcome): { toAnswer?: IntentMessage; isAnswering: boolean } {
    const { settings, output, skills, speaker, events } = this.parts;
    const { session } = command.turn;
    const { transcript, intent, rejection } = outcome;
    const origin = this.originOf(session);
    const message = intent && intentMessage(origin, intent, transcript, settings["rooms.slot"]);
    const isAnswering = message !== undefined && skills.hasAnswer(message);
    this.endTurn(command, { ...transcript, rejection }, isAnswering);
    if (rejection) {
      const rejected = rejectedMessage(origin, transcript, rejection);
      output.rejected(session, rejected);
      events.emit("rejected", rejected);
      if (!SILENT_REJECTIONS.includes(rejection)) void speaker.say(session.siteId, { cue: "error" });
    } else if (message && this.publishIntent(session, message, transcript.confidence)) {
      if (isAnswering) return { toAnswer: message, isAnswering };
      void speaker.say(session.siteId, { cue: "done" });
    }
    return { isAnswering };
  }

  private endTurn(command: Command, transcript: Transcript, isAnswering: boolean): void {
    const { session } = command.turn;
    const audio = session.sendAudioCaptured ? command.capture.samples() : undefined;
    this.parts.output.transcribed(session, transcript, audio);
    this.stopListening(command, isAnswering);
  }

  private publishIntent(source: CommandSource, message: IntentMessage, asrConfidence?: number): boolean {
    const isSent = this.parts.output.intent(source, message, asrConfidence);
    if (isSent) this.parts.events.emit("intent", message);
    return isSent;
  }

  /** Gives the words to say. Where there are none, a sound tells how it went. */
  private async answer(message: IntentMessage): Promise<string | undefined> {
    const { skills, sites, speaker } = this.parts;
    const siteId = message.site_id;
    const { text, hasFailed } = await skills.answer(message);
    sites.showActivity(siteId, this.listening.has(siteId) ? "listening" : "idle");
    if (!text) void speaker.say(siteId, { cue: hasFailed ? "error" : "done" });
    return text;
  }

  /** The wake word comes back at once, so that a command which no skill answers does not leave the room deaf. */
  private stopListening(command: Command, isAnswering: boolean): void {
    const { output, sites } = this.parts;
    const { session } = command.turn;
    output.listeningStopped(session);
    if (isAnswering) output.answering(session);
    if (this.listening.get(session.siteId) !== command) return;
    this.listening.delete(session.siteId);
    output.wakeWordResumed(session);
    sites.showActivity(session.siteId, isAnswering ? "thinking" : "idle");
  }

  private originOf(source: CommandSource): CommandOrigin {
    return commandOrigin(source, this.parts.sites.roomOf(source.siteId));
  }
}
