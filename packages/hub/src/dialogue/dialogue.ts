import { Clocked } from "#shared/base/clocked";
import { heardText } from "#shared/protocol/transcript";
import type { Settings } from "#shared/settings/schema";
import type { Sites } from "../sites/sites.js";
import type { Speaker } from "../sites/speaker.js";
import type { Command } from "./command.js";
import type { IntentFilter } from "./intent-filter.js";
import type { DialogueOutput } from "./output.js";
import type { CommandPipeline } from "./pipeline.js";
import { type SessionEffect, type SessionEvent, Sessions, type Speech, type Turn } from "./sessions.js";

export interface DialogueParts {
  settings: Settings;
  sites: Sites;
  speaker: Speaker;
  pipeline: CommandPipeline;
  intentFilter: IntentFilter;
  output: DialogueOutput;
}

/** Runs the sessions of all rooms. `sessions.ts` decides what happens next, and this class carries that out. */
export class Dialogue {
  private readonly sessions: Clocked<SessionEvent, SessionEffect>;
  private readonly commands = new WeakMap<Turn, Command>();
  private readonly speeches = new WeakMap<Speech, AbortController>();

  constructor(private readonly parts: DialogueParts) {
    this.sessions = new Clocked<SessionEvent, SessionEffect>(new Sessions(parts.settings), (effect) =>
      this.perform(effect),
    );
    parts.sites.on("silenced", (siteId) => this.handle({ kind: "reset", siteId }));
  }

  handle(event: SessionEvent): void {
    this.sessions.handle(event);
  }

  /** Plays the error sound in the rooms that are listening, and ends all sessions. */
  close(): void {
    for (const siteId of this.parts.pipeline.listeningSites) this.parts.speaker.playAtOnce(siteId, "error");
    this.handle({ kind: "reset" });
    this.sessions.close();
  }

  private perform(effect: SessionEffect): void {
    const { output } = this.parts;
    if (effect.kind === "queued") output.sessionQueued(effect.session);
    else if (effect.kind === "started") output.sessionStarted(effect.session);
    else if (effect.kind === "ended") output.sessionEnded(effect.session, effect.reason);
    else if (effect.kind === "error") output.sessionFailed(effect.error, effect);
    else if (effect.kind === "say") this.say(effect.speech);
    else if (effect.kind === "cancel-speech") this.speeches.get(effect.speech)?.abort();
    else if (effect.kind === "listen") this.listen(effect.turn);
    else if ("turn" in effect) this.performOnCommand(effect.kind, this.commands.get(effect.turn));
  }

  private listen(turn: Turn): void {
    const { pipeline, intentFilter } = this.parts;
    const command = pipeline.open(turn, intentFilter.intentsFor(turn));
    this.commands.set(turn, command);
    void pipeline.run(command, (event) => this.handle(event));
  }

  private performOnCommand(kind: Extract<SessionEffect, { turn: Turn }>["kind"], command: Command | undefined): void {
    if (!command) return;
    if (kind === "cut-short") this.parts.pipeline.cutShort(command);
    else if (kind === "cancel") this.parts.pipeline.cancel(command);
    else if (kind === "ask-skill" && command.outcome)
      this.parts.output.answerNotRecognized(command.turn.session, heardText(command.outcome.transcript));
  }

  private say(speech: Speech): void {
    const { siteId, sessionId } = speech.session;
    const cancelling = new AbortController();
    this.speeches.set(speech, cancelling);
    if (speech.text) this.parts.output.answering(speech.session);
    void this.parts.speaker
      .say(siteId, { text: speech.text, sessionId, signal: cancelling.signal })
      .then((isConfirmed) => {
        if (speech.text && !cancelling.signal.aborted) this.parts.pipeline.noteSpeech(siteId, isConfirmed);
        this.handle({ kind: "spoken", speech });
      });
  }
}
