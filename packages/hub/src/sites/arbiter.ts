import { firstDeadline } from "#shared/base/clocked";

/** Two rooms compete if they wake within SAME_CALL_MS, or within LAGGING_CALL_MS while the first is undecided. */
const [SAME_CALL_MS, LAGGING_CALL_MS] = [750, 2000];
/**
 * How long a result waits for a rival room: one with the same utterance in better quality, one with the same utterance
 * in no better quality, and one that has sent too little audio to compare.
 */
const [NEARER_WAIT_MS, DUPLICATE_WAIT_MS, UNKNOWN_WAIT_MS] = [3000, 1000, 300];
/** A room may have this many frames fewer than another and still have all of the speech. */
const SPARE_FRAMES = 80;
/** The similarity at which two rooms heard one utterance. VERY_ALIKE applies if quality is similar but words differ. */
const [ALIKE, VERY_ALIKE] = [0.18, 0.35];
/** A room whose quality is this many dB below another's is clearly farther from the speaker. */
const CLEARLY_WORSE = 3;

/** What the arbiter needs to know of one room's audio. `Fingerprint` implements it. */
export interface Heard {
  readonly frameCount: number;
  readonly quality: number;
  similarity(other: this): number;
}

export type ArbiterEvent<Audio> =
  /** `hasNeighbours` is false in a house with one satellite. */
  | { kind: "wake"; audio: Audio; siteId: string; hasNeighbours: boolean }
  /** A rejection has no words. */
  | { kind: "result"; audio: Audio; words?: string }
  /** The command leaves the arbitration: it gets no verdict, and no rival waits for it. */
  | { kind: "withdraw"; audio: Audio }
  | { kind: "tick" };

export interface Verdict<Audio> {
  audio: Audio;
  isBest: boolean;
}

interface Entry<Audio> {
  audio: Audio;
  siteId: string;
  wokeAt: number;
  /** No verdict is given before this time, so that other rooms can report the same wake word. */
  notBefore: number;
  rivals: Entry<Audio>[];
  /** How long its result waits for each rival. Comparing is costly, so it is not done anew at each event. */
  waits: Map<Audio, number>;
  result?: { words?: string; at: number };
  isDecided: boolean;
  yieldedTo?: Entry<Audio>;
  deadline: number;
}

/** Lets one room act on an utterance that several have heard. It does no I/O, and the time is passed in. */
export class Arbiter<Audio extends Heard> {
  private readonly entries = new Map<Audio, Entry<Audio>>();

  get nextDeadline(): number {
    return firstDeadline(this.entries.values());
  }

  handle(event: ArbiterEvent<Audio>, now: number): Verdict<Audio>[] {
    if (event.kind === "wake") this.wake(event.audio, event.siteId, event.hasNeighbours, now);
    if (event.kind === "withdraw") this.withdraw(event.audio);
    const entry = event.kind === "result" && this.entries.get(event.audio);
    if (entry) entry.result ??= { words: event.words, at: now };
    const verdicts = [...this.entries.values()].flatMap((each) => this.decide(each, now));
    for (const each of this.entries.values()) {
      if (!each.isDecided || now < each.wokeAt + SAME_CALL_MS) continue;
      this.entries.delete(each.audio);
      // Drop the links to rivals. In a busy house they would form a chain that keeps every old command in memory.
      each.rivals = [];
      each.waits.clear();
    }
    return verdicts;
  }

  private wake(audio: Audio, siteId: string, hasNeighbours: boolean, now: number): void {
    const rivals = [...this.entries.values()].filter(
      (other) => other.siteId !== siteId && now - other.wokeAt <= (other.isDecided ? SAME_CALL_MS : LAGGING_CALL_MS),
    );
    // This delays only audio that arrives faster than real time, since no command is spoken that quickly.
    const notBefore = now + (hasNeighbours ? UNKNOWN_WAIT_MS : 0);
    const entry = {
      audio,
      siteId,
      wokeAt: now,
      notBefore,
      rivals,
      waits: new Map(),
      isDecided: false,
      deadline: Number.POSITIVE_INFINITY,
    };
    for (const rival of rivals) rival.rivals.push(entry);
    this.entries.set(audio, entry);
  }

  private withdraw(audio: Audio): void {
    for (const rival of this.entries.get(audio)?.rivals ?? [])
      rival.rivals = rival.rivals.filter((each) => each.audio !== audio);
    this.entries.delete(audio);
  }

  private decide(entry: Entry<Audio>, now: number): Verdict<Audio>[] {
    const { result } = entry;
    if (!result || entry.isDecided) return [];
    const waits = entry.rivals
      .filter((rival) => !rival.result)
      .map((rival) => result.at + this.waitFor(entry, rival.audio, now - result.at));
    entry.deadline = Math.max(entry.notBefore, ...waits);
    if (now < entry.deadline) return [];
    entry.yieldedTo = entry.rivals
      .filter((rival) => rival.result?.words !== undefined && this.isSameUtterance(entry, rival))
      .map(winnerOf)
      .find(
        (winner) =>
          winner !== entry &&
          (winner.isDecided || result.words === undefined || winner.audio.quality > entry.audio.quality),
      );
    entry.isDecided = true;
    entry.deadline = entry.wokeAt + SAME_CALL_MS;
    return [{ audio: entry.audio, isBest: !entry.yieldedTo }];
  }

  private waitFor({ audio, waits, result }: Entry<Audio>, rival: Audio, waited: number): number {
    const known = waits.get(rival);
    if (known !== undefined && (known !== UNKNOWN_WAIT_MS || waited < known)) return known;
    const isTooShort = waited < UNKNOWN_WAIT_MS && rival.frameCount < audio.frameCount - SPARE_FRAMES;
    const lead = audio.quality - rival.quality;
    const isSure = result?.words !== undefined && lead >= CLEARLY_WORSE;
    const duplicateWait = isSure ? 0 : lead < 0 ? NEARER_WAIT_MS : DUPLICATE_WAIT_MS;
    const wait = audio.similarity(rival) >= ALIKE ? duplicateWait : isTooShort ? UNKNOWN_WAIT_MS : 0;
    waits.set(rival, wait);
    return wait;
  }

  /** Whether two rooms heard the same utterance. */
  private isSameUtterance({ audio, result }: Entry<Audio>, rival: Entry<Audio>): boolean {
    const agrees = result?.words === undefined || result.words === rival.result?.words;
    const isFarther = Math.abs(audio.quality - rival.audio.quality) >= CLEARLY_WORSE;
    return audio.similarity(rival.audio) >= (agrees || isFarther ? ALIKE : VERY_ALIKE);
  }
}

function winnerOf<Audio>(entry: Entry<Audio>): Entry<Audio> {
  return entry.yieldedTo ? winnerOf(entry.yieldedTo) : entry;
}
