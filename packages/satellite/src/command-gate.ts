import { joinSamples, secondsToFrames } from "#shared/audio/pcm";
import type { FrameTag } from "#shared/protocol/audio-frame";
import type { Settings } from "#shared/settings/schema";
import type { VadFrame } from "#shared/vad/voice-activity";
import { peakLevel } from "#shared/wake/spotter";
import type { Detection } from "#shared/wake/wake-detector";
import type { WakeFrame } from "#shared/wake/wake-stream";

const FRAMES_PER_MESSAGE = 3;
/** Frames sent from before the speech. They hold its soft start, and let the hub measure the background noise. */
const PRE_ROLL_FRAMES = 50;
/** The gate opens when this many of the last ten frames are active. A click has fewer. */
const OPENING_FRAMES = 6;
/** Frames after the wake word that cannot open the gate, because they hold the word's tail and echo. */
const WAKE_TAIL_FRAMES = 10;
const KEPT_FRAMES = 150;
/** The echo of an interrupted reply lasts up to ECHO_FRAMES, and is at least ECHO_RANGE dB below the wake word. */
const [ECHO_FRAMES, ECHO_RANGE] = [120, 10];

export type GateEffect =
  | { kind: "wake"; sessionId: string; detection: Detection }
  | { kind: "audio"; samples: Int16Array; tag: FrameTag }
  /** The session ended before any audio was sent. */
  | { kind: "give-up"; sessionId: string };

interface Session {
  id: string;
  sequence: number;
  /** Frames since the session began (`age`), and since the last active frame (`quiet`). */
  age: number;
  quiet: number;
  isOpen: boolean;
  unsent: VadFrame[];
  /** For the first ECHO_FRAMES, frames below this level count as echo and do not open the gate. */
  echoLevel: number;
}

/**
 * Decides which audio is sent to the hub: only speech that follows a wake word or a question.
 * It does no I/O, and measures time by counting frames.
 */
export class CommandGate {
  private readonly recent: VadFrame[] = [];
  private session?: Session;

  constructor(
    private readonly settings: Settings,
    private readonly newSessionId: () => string,
  ) {}

  get sessionId(): string | undefined {
    return this.session?.id;
  }

  /** Takes the next frame. `isSpeaking` means that the satellite is playing a sound, so the frame may hold its echo. */
  push({ frame, detection }: WakeFrame, isSpeaking = false): GateEffect[] {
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

  /** Ends the current session's audio, and tells the hub so. */
  end(): GateEffect[] {
    const { session } = this;
    this.session = undefined;
    if (!session) return [];
    if (!session.isOpen) session.unsent = [];
    return [session.sequence > 0 ? send(session, "end") : { kind: "give-up", sessionId: session.id }];
  }

  /**
   * Ends the session after a microphone failure. Unless the speaker had finished, the audio is marked "lost", so that
   * the hub reports the failure and does not act on half a command.
   */
  abort(): GateEffect[] {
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

  /** Forgets the session without sending anything, because the hub has stopped listening or cannot be reached. */
  drop(sessionId: string | undefined): void {
    if (this.session?.id === sessionId) this.session = undefined;
  }

  private pass(frame: VadFrame): GateEffect[] {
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
    // The hub detects the end of a command by silence, so keep sending for longer than its longest wait.
    session.isOpen = session.quiet < secondsToFrames(2 * settings["voice-command.silence-seconds"] + 0.3);
    if (!session.isOpen) return [send(session, "pause")];
    return session.unsent.length >= FRAMES_PER_MESSAGE ? [send(session, "more")] : [];
  }
}

function send(session: Session, mark: FrameTag["mark"]): GateEffect {
  const samples = joinSamples(session.unsent.splice(0).map((frame) => frame.samples));
  return { kind: "audio", samples, tag: { sessionId: session.id, sequence: session.sequence++, mark } };
}
