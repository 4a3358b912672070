import { randomUUID } from "node:crypto";
import { EventEmitter, once } from "node:events";
import { type CueName, type Cues, loadCues } from "#shared/audio/cues";
import { Clocked } from "#shared/base/clocked";
import { causeOf } from "#shared/base/errors";
import { type Log, rateLimitedLog } from "#shared/base/log";
import { StorageWatch } from "#shared/base/storage-check";
import { storageDirectory } from "#shared/base/stored-file";
import { Connection } from "#shared/mqtt/connection";
import { routeToHub } from "#shared/mqtt/find-hub";
import { encodeAudioFrame } from "#shared/protocol/audio-frame";
import { messages, type SiteControls, type SiteState } from "#shared/protocol/messages";
import { describeProblem, type Problem } from "#shared/protocol/problem";
import { ALL_SITES, topics } from "#shared/protocol/topics";
import type { Profile } from "#shared/settings/profile";
import { type Detection, type WakeDetectors, wakeMessage, wakewordIdOf } from "#shared/wake/wake-detector";
import type { WakeFrame } from "#shared/wake/wake-stream";
import { AudioFrontEnd } from "./audio-front-end.js";
import { CommandGate, type GateEffect } from "./command-gate.js";
import { Controls } from "./controls.js";
import { CrashMarker } from "./crash-marker.js";
import { Loudspeaker } from "./devices/loudspeaker.js";
import { StateCommand } from "./devices/state-command.js";
import { HubChecker } from "./hub-checker.js";
import { LevelReports } from "./level-reports.js";
import { servePlayback } from "./playback.js";
import { type SessionEffect, type SessionEvent, Sessions } from "./sessions.js";

const LOOK_MS = 2000;

export interface RoomOptions {
  profile: Profile;
  newDetector: WakeDetectors;
  log: Log;
  signal: AbortSignal;
  hasMicrophone: boolean;
  /** The audio is a file. A pipe is not, since it may carry a microphone. */
  isRecording: boolean;
}

/**
 * Wires a satellite's parts to the broker: turns MQTT messages into events for the command gate and the sessions, and
 * performs their effects.
 */
export class Room extends EventEmitter<{ change: [] }> {
  readonly siteId: string;
  readonly connection: Connection;
  readonly levels: LevelReports;
  readonly loudspeaker: Loudspeaker;
  readonly frontEnd: AudioFrontEnd;
  lostCommands = 0;
  private readonly log: Log;
  private readonly cues: Cues;
  private readonly gate: CommandGate;
  private readonly sessions: Sessions;
  private readonly sessionRunner: Clocked<SessionEvent, SessionEffect>;
  private readonly controls: Controls;
  private readonly crashMarker?: CrashMarker;
  private readonly stateCommand?: StateCommand;
  private readonly toggles = { hotword: true, audioServer: true };
  private readonly storage?: StorageWatch;
  private readonly problemTimer: NodeJS.Timeout;
  private problems: Problem[] = [];
  private microphone = "ok";
  private publishedState = "";
  private hubStatus?: string;

  constructor(private readonly options: RoomOptions) {
    super();
    const { profile, signal, hasMicrophone, isRecording } = options;
    const { settings } = profile;
    this.setMaxListeners(0);
    this.siteId = settings["satellite.site"];
    this.log = rateLimitedLog(options.log);
    this.cues = loadCues(profile);
    this.gate = new CommandGate(settings, randomUUID);
    this.sessions = new Sessions(settings);
    this.sessionRunner = new Clocked<SessionEvent, SessionEffect>(
      this.sessions,
      (effect) => this.performSessionEffect(effect),
      () => this.changed(),
    );
    this.loudspeaker = new Loudspeaker(settings, signal).on("change", () => this.changed());
    this.controls = new Controls(profile, !isRecording, this.log);
    if (!isRecording) this.storage = new StorageWatch(storageDirectory(profile));
    const command = settings["satellite.state-command"];
    if (command) this.stateCommand = new StateCommand(command, profile.directory, this.log);
    const route = routeToHub(profile, this.log);
    this.connection = new Connection({
      route,
      statusTopic: topics.siteStatus(this.siteId),
      settings,
      log: options.log,
    });
    this.levels = new LevelReports(this.connection, this.siteId, () => this.controls.current.muted);
    const mayAsk = (): boolean => this.isHubOnline && this.toggles.hotword && !this.controls.current.muted;
    const checker = new HubChecker(this.connection, this.siteId, mayAsk, this.log);
    this.frontEnd = new AudioFrontEnd({
      ...options,
      checker,
      loudspeaker: this.loudspeaker,
      onStop: () => this.stopRinging(),
    });
    this.watchBroker();
    this.subscribeToSessions();
    this.subscribeToControls();
    if (hasMicrophone) this.crashMarker = new CrashMarker(profile);
    if (this.crashMarker?.isSet) this.reportLostCommand("the satellite stopped in the middle of it");
    this.set({});
    this.problemTimer = setInterval(() => this.lookForProblems(), LOOK_MS).unref();
  }

  get isHubOnline(): boolean {
    return this.hubStatus === "online";
  }

  get isListening(): boolean {
    return this.gate.sessionId !== undefined;
  }

  /** No session is under way, and nothing is left to play. */
  get isSettled(): boolean {
    return this.sessions.isIdle && this.loudspeaker.isIdle;
  }

  /**
   * Whether microphone audio is dropped: while muted, and while a custom wake sound plays, which could be mistaken for
   * speech.
   */
  get isInputBlocked(): boolean {
    return (this.isListening && this.loudspeaker.isSpeaking) || this.controls.current.muted;
  }

  get mayPlay(): boolean {
    return this.toggles.audioServer && !this.options.signal.aborted;
  }

  isCaptured(sessionId: string): boolean {
    return this.sessions.isCaptured(sessionId);
  }

  /** Passes a frame to the command gate. Returns the session's id if the speech has just paused. */
  push({ frame, detection }: WakeFrame): string | undefined {
    if (this.controls.current.muted) return undefined;
    const effects = this.gate.push(
      { frame, detection: this.toggles.hotword ? detection : undefined },
      this.loudspeaker.isSpeaking,
    );
    this.performGateEffects(effects);
    const last = effects.at(-1);
    return last?.kind === "audio" && last.tag.mark === "pause" ? last.tag.sessionId : undefined;
  }

  endAudio(): void {
    this.performGateEffects(this.gate.end());
  }

  noteMicrophone(fault: string | undefined): void {
    this.microphone = fault ?? "ok";
    this.changed();
  }

  abortAudio(): void {
    this.performGateEffects(this.gate.abort());
  }

  /** Resolves when the condition holds, when `limitMs` has passed, or when the satellite is stopped. */
  async until(isMet: () => boolean, limitMs?: number): Promise<void> {
    const limit = new AbortController();
    const timer = limitMs === undefined ? undefined : setTimeout(() => limit.abort(), limitMs);
    const stop = (): void => limit.abort();
    this.options.signal.addEventListener("abort", stop);
    while (!isMet() && !limit.signal.aborted && !this.options.signal.aborted)
      await once(this, "change", { signal: limit.signal }).catch(() => {});
    clearTimeout(timer);
    this.options.signal.removeEventListener("abort", stop);
  }

  /**
   * Logs at debug level if the audio comes from a file and no player is set, since such a machine often has no speaker.
   */
  logPlaybackError(error: unknown): void {
    const { hasMicrophone, profile, signal } = this.options;
    const isWanted = hasMicrophone || profile.settings["audio.play-command"] !== undefined;
    this.log[isWanted && !signal.aborted ? "warn" : "debug"](`Cannot play a sound: ${causeOf(error)}`);
  }

  async close(): Promise<void> {
    this.sessionRunner.close();
    this.levels.close();
    clearInterval(this.problemTimer);
    this.storage?.close();
    await Promise.all([this.connection.close(), this.stateCommand?.close()]);
  }

  private watchBroker(): void {
    const { connection } = this;
    connection.on("up", () => {
      // Publish the state again: a restarted broker may have lost its retained messages.
      this.publishedState = "";
      this.changed();
    });
    connection.on("down", () => {
      this.hubStatus = undefined;
      this.sessionRunner.handle({ kind: "disconnected", cause: "the broker went away" });
    });
    const noteHubStatus = (status: Buffer): void => {
      const wasOnline = this.isHubOnline;
      this.hubStatus = status.toString();
      if (wasOnline && !this.isHubOnline)
        this.sessionRunner.handle({ kind: "disconnected", cause: "the hub went away" });
      this.changed();
    };
    connection.onBytes(topics.hubStatus, noteHubStatus, true);
  }

  private subscribeToSessions(): void {
    const { connection, sessionRunner } = this;
    connection.onJson(topics.startListening, messages.ofSession, ({ siteId, sessionId = "" }) => {
      if (siteId === this.siteId && !this.controls.current.muted)
        sessionRunner.handle({ kind: "start-listening", sessionId });
    });
    connection.onJson(topics.stopListening, messages.ofSession, ({ siteId, sessionId = "" }) => {
      if (siteId === this.siteId) sessionRunner.handle({ kind: "stop-listening", sessionId });
    });
    connection.onJson(topics.siteAnswering(this.siteId), messages.ofSession, ({ sessionId = "" }) =>
      sessionRunner.handle({ kind: "answering", sessionId }),
    );
    connection.onJson(topics.sessionEnded, messages.ofSession, ({ siteId, sessionId = "" }) => {
      if (siteId === this.siteId) sessionRunner.handle({ kind: "ended", sessionId });
    });
    connection.onJson(topics.siteRinging(this.siteId), messages.ringing, ({ seconds }) => {
      this.frontEnd.expectStop(seconds);
    });
    servePlayback(this);
  }

  private subscribeToControls(): void {
    const { connection } = this;
    for (const site of [this.siteId, ALL_SITES])
      connection.onJson(topics.siteSet(site), messages.siteSet, (change) => this.set(change));
    connection.onJson(topics.setVolume, messages.setVolume, ({ siteId, volume }) => {
      if (siteId === this.siteId) this.set({ volume });
    });
    for (const service of ["hotword", "audioServer"] as const) {
      for (const isOn of [true, false]) {
        // Obey only a user's toggles, which have no reason. The satellite tracks listening and speaking itself, and a
        // hub that crashed after its toggleOff would never send the toggleOn.
        connection.onJson(topics.toggle(service, isOn), messages.toggle, ({ siteId, reason }) => {
          if (siteId === this.siteId && reason === "") this.toggles[service] = isOn;
        });
      }
    }
  }

  private set(change: Partial<SiteControls>): void {
    this.controls.set(change);
    const { muted, volume, sensitivity } = this.controls.current;
    this.loudspeaker.volume = volume;
    this.frontEnd.sensitivity = sensitivity;
    const { sessionId } = this.gate;
    if (muted && sessionId !== undefined) this.sessionRunner.handle({ kind: "ended", sessionId });
    this.lookForProblems();
  }

  private lookForProblems(): void {
    const { controls, storage, connection, problems: earlier } = this;
    this.problems = [
      ...controls.problems,
      ...(storage?.problems() ?? []),
      ...(connection.isUp ? connection.problems : []),
    ];
    for (const problem of this.problems.filter(({ kind }) => !earlier.some((each) => each.kind === kind)))
      this.log.warn(describeProblem({ ...problem, site: this.siteId }), {
        event: `problem-${problem.kind}`,
        site_id: this.siteId,
      });
    this.changed();
  }

  private performGateEffects(effects: GateEffect[]): void {
    const { connection, sessionRunner, siteId } = this;
    for (const effect of effects) {
      if (effect.kind === "wake") {
        this.wake(effect.sessionId, effect.detection);
      } else if (effect.kind === "audio") {
        connection.publish(topics.audioFrame(siteId), encodeAudioFrame(effect.samples, effect.tag));
        if (["end", "lost"].includes(effect.tag.mark))
          sessionRunner.handle({ kind: "audio-sent", sessionId: effect.tag.sessionId });
      } else {
        connection.publish(topics.stopListening, { siteId, sessionId: effect.sessionId });
        sessionRunner.handle({ kind: "audio-sent", sessionId: effect.sessionId });
      }
    }
  }

  private wake(sessionId: string, { keyword, confidence }: Detection): void {
    this.log.debug(`Woken by "${keyword}" with confidence ${confidence.toFixed(2)}`);
    const modelId = wakewordIdOf(keyword, this.options.profile.settings);
    const message = wakeMessage(modelId, this.controls.current.sensitivity, this.siteId, sessionId);
    const isSent = this.connection.publish(topics.wake(modelId), message);
    this.sessionRunner.handle({ kind: "wake", sessionId, isHubGone: this.hubStatus === "offline" });
    this.loudspeaker.interrupt();
    if (isSent) this.cue("wake");
    else this.sessionRunner.handle({ kind: "disconnected", cause: "the broker cannot be reached" });
  }

  private stopRinging(): void {
    this.connection.publish(topics.siteStop(this.siteId), "");
    this.frontEnd.expectStop(0);
    this.loudspeaker.interrupt();
  }

  private performSessionEffect(effect: SessionEffect): void {
    if (effect.kind === "open-gate") {
      this.performGateEffects(this.gate.open(effect.sessionId));
      this.loudspeaker.interrupt();
      this.cue("wake");
    } else if (effect.kind === "lost") {
      this.reportLostCommand(effect.cause);
    } else {
      this.gate.drop(effect.sessionId);
    }
  }

  private reportLostCommand(cause: string): void {
    this.options.log.warn(`A command was lost: ${cause}`, { event: "command-lost", site_id: this.siteId });
    this.lostCommands++;
    this.cue("error");
  }

  private cue(name: CueName): void {
    const cue = this.cues[name];
    if (!cue || !this.toggles.audioServer) return;
    if (name === "wake" && cue.isTone && this.loudspeaker.volume > 0) this.frontEnd.expectWakeTone();
    this.loudspeaker.play(cue).catch((error) => this.logPlaybackError(error));
  }

  private changed(): void {
    this.crashMarker?.update(this.sessions.isAwaitingHub);
    const waiting = this.sessions.isIdle ? "idle" : "thinking";
    const state: SiteState = {
      activity: this.isListening ? "listening" : this.loudspeaker.isSpeaking ? "speaking" : waiting,
      ...this.controls.current,
      room: this.options.profile.settings["satellite.room"] ?? this.siteId,
      microphone: this.microphone,
      ...(this.options.isRecording && { recording: true }),
      ...(this.problems.length > 0 && { problems: this.problems }),
    };
    if (JSON.stringify(state) !== this.publishedState)
      this.connection.publishState(topics.siteState(this.siteId), state);
    this.publishedState = JSON.stringify(state);
    const resting = state.muted ? "muted" : state.microphone === "ok" && this.isHubOnline ? "idle" : "fault";
    this.stateCommand?.show(state.activity === "idle" ? resting : state.activity);
    this.emit("change");
  }
}
