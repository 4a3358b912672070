import { joinSamples, secondsToFrames } from "#shared/audio/pcm";
import type { FrameTag } from "#shared/protocol/audio-frame";
import type { Settings } from "#shared/settings/schema";
import type { HeardFrame } from "#shared/vad/voice-activity";
import { peakLevel } from "#shared/wake/spotter";
import type { Detection } from "#shared/wake/wake-detector";
import type { Moment } from "#shared/wake/wake-stream";

const FRAMES_A_MESSAGE = 3;
/** Sent from before the speech, for its soft start and for the hub to measure the background by. */
const PRE_ROLL_FRAMES = 50;
/** So many active frames among the last ten open the gate. A click has fewer. */
const OPENING_FRAMES = 6;
/** The wake word's own tail and echo do not open it. */
const WAKE_TAIL_FRAMES = 10;
const KEPT_FRAMES = 150;
/** What is left of a reply that was cut short lasts up to so many frames, and lies this many dB below the wake word. */
const [ECHO_FRAMES, ECHO_RANGE] = [120, 10];

export type GateEffect =
  | { kind: "wake"; sessionId: string; detection: Detection }
  | { kind: "audio"; samples: Int16Array; tag: FrameTag }
  /** No command came, or the source ended before one. */
  | { kind: "give-up"; sessionId: string };

interface Session {
  id: string;
  sequence: number;
  /** Frames since the wake word, and since the last active one. */
  age: number;
  quiet: number;
  isOpen: boolean;
  unsent: HeardFrame[];
  /** At first, nothing below this level opens the gate. */
  echoLevel: number;
}

/** Decides which audio leaves the room: only speech that follows a wake word or a question. Its clock is the audio itself. */
export class CommandGate {
  private readonly recent: HeardFrame[] = [];
  private session?: Session;

  constructor(
    private readonly settings: Settings,
    private readonly newSessionId: () => string,
  ) {}

  get sessionId(): string | undefined {
    return this.session?.id;
  }

  /** `isSpeaking`: the room's own voice is in the audio. */
  hear({ frame, detection }: Moment, isSpeaking = false): GateEffect[] {
    if (this.recent.push(frame) > KEPT_FRAMES) this.recent.shift();
    // In the middle of a command the wake word is just a word, as in "turn on the computer".
    if (!detection || (this.session?.isOpen && !detection.followsPause)) return this.pass(frame);
    const id = this.newSessionId();
    const wordEnd = this.recent.length - detection.framesSince;
    const ending = this.open(id, isSpeaking ? peakLevel(this.recent, wordEnd - 60, wordEnd) - ECHO_RANGE : 0);
    const sinceWake = this.recent.slice(Math.max(0, wordEnd));
    return [...ending, { kind: "wake", sessionId: id, detection }, ...sinceWake.flatMap((missed) => this.pass(missed))];
  }

  /** Listens without a wake word, for the answer to a question or after a button. */
  open(sessionId: string, echoLevel = 0): GateEffect[] {
    const ending = this.session?.id === sessionId ? [] : this.end();
    this.session = { id: sessionId, sequence: 0, age: 0, quiet: 0, isOpen: false, unsent: [], echoLevel };
    return ending;
  }

  /** No more audio will come for the session under way. */
  end(): GateEffect[] {
    const { session } = this;
    this.session = undefined;
    if (!session) return [];
    if (!session.isOpen) session.unsent = [];
    return [session.sequence > 0 ? send(session, "end") : { kind: "give-up", sessionId: session.id }];
  }

  /** The microphone has failed. Half of a command must not pass for a whole one, and none must not pass in silence. */
  breakOff(): GateEffect[] {
    const { session, settings } = this;
    if (
      !session ||
      (session.sequence > 0 && session.quiet >= secondsToFrames(settings["voice-command.silence-seconds"]))
    )
      return this.end();
    this.session = undefined;
    session.unsent = [];
    return [send(session, "lost")];
  }

  /** The hub has heard enough, or cannot be reached. */
  drop(sessionId: string | undefined): void {
    if (this.session?.id === sessionId) this.session = undefined;
  }

  private pass(frame: HeardFrame): GateEffect[] {
    const { session, settings } = this;
    if (!session) return [];
    session.unsent.push(frame);
    session.age++;
    session.quiet = frame.isActive ? 0 : session.quiet + 1;
    const wait = secondsToFrames(settings["voice-command.wait-seconds"]);
    if (!session.isOpen) {
      if (session.unsent.length > PRE_ROLL_FRAMES) session.unsent.shift();
      const latest =
        session.age > WAKE_TAIL_FRAMES ? session.unsent.slice(-Math.min(10, session.age - WAKE_TAIL_FRAMES)) : [];
      const least = session.age > ECHO_FRAMES ? 0 : session.echoLevel;
      session.isOpen = latest.filter(({ isActive, level }) => isActive && level >= least).length >= OPENING_FRAMES;
      if (!session.isOpen) return session.age > wait ? this.end() : [];
    }
    if (session.age > wait + secondsToFrames(settings["voice-command.maximum-seconds"] + 1)) return this.end();
    // The hub ends a command by the silence after it, so it must get all the silence that it may wait for.
    session.isOpen = session.quiet < secondsToFrames(2 * settings["voice-command.silence-seconds"] + 0.3);
    if (!session.isOpen) return [send(session, "pause")];
    return session.unsent.length >= FRAMES_A_MESSAGE ? [send(session, "more")] : [];
  }
}

function send(session: Session, mark: FrameTag["mark"]): GateEffect {
  const samples = joinSamples(session.unsent.splice(0).map((frame) => frame.samples));
  return { kind: "audio", samples, tag: { sessionId: session.id, sequence: session.sequence++, mark } };
}
