import { FRAME_SAMPLES, FRAMES_PER_SECOND, Framer, joinSamples, secondsToFrames } from "../audio/pcm.js";
import type { Settings } from "../settings/schema.js";
import { dynamicsOf, LEAST_LEVEL } from "./level.js";
import { type VadFrame, VoiceActivity } from "./voice-activity.js";

/** A gap shorter than this many frames counts as part of the speech. */
const GAP_FRAMES = 12;
/** Frames between "going-on" events, which report that a segment is still open. */
const GOING_ON_FRAMES = 40;
/** A segment whose level varies by less than this many dB is steady noise, and is dropped. */
const LEAST_RANGE = 7;

/**
 * An endpointer that uses the recognised words as well as silence. `push` returns a verdict when the segment is over.
 */
export interface Judge<Verdict> {
  push(samples: Int16Array): Promise<Verdict | undefined>;
  finish(): Promise<Verdict>;
  close(): void;
}

/** A stretch of speech. `start` is in seconds from the start of the stream. */
export interface Segment<Verdict = never> {
  kind: "segment";
  start: number;
  samples: Int16Array;
  isTimeout: boolean;
  verdict?: Verdict;
}

export interface SpeechEvent {
  kind: "speech" | "silence" | "started" | "stopped" | "timeout";
  time: number;
}

/** Cuts a stream into stretches of speech, by the voice-command settings. */
export async function* segmentsOf<Verdict = never>(
  audio: AsyncIterable<Int16Array> | Iterable<Int16Array>,
  settings: Settings,
  newJudge?: () => Judge<Verdict>,
): AsyncGenerator<Segment<Verdict> | SpeechEvent | { kind: "going-on" }> {
  const names = ["skip", "before", "speech", "silence", "minimum", "maximum"] as const;
  const [skip, before, speech, silence, minimum, maximum] = names.map((name) =>
    secondsToFrames(settings[`voice-command.${name}-seconds`]),
  );
  const [framer, activity] = [new Framer(FRAME_SAMPLES), new VoiceActivity(false)];
  let kept: VadFrame[] = [];
  let open: { startedAt: number; judge?: Judge<Verdict> } | undefined;
  let [now, active, quiet] = [0, 0, GAP_FRAMES];
  const event = (kind: SpeechEvent["kind"]): SpeechEvent => ({ kind, time: now / FRAMES_PER_SECOND });
  const keptSamples = (): Int16Array => joinSamples(kept.map(({ samples }) => samples));
  const keptStart = (): number => (now - kept.length) / FRAMES_PER_SECOND;

  async function* close(isTimeout: boolean, given?: Verdict): AsyncGenerator<Segment<Verdict> | SpeechEvent> {
    const verdict = given ?? (await open?.judge?.finish());
    const { floor, peak } = dynamicsOf(kept.map(({ level }) => level).filter((level) => level > LEAST_LEVEL));
    yield event(isTimeout ? "timeout" : "stopped");
    if (peak - floor >= LEAST_RANGE)
      yield { kind: "segment", start: keptStart(), samples: keptSamples(), isTimeout, verdict };
    open?.judge?.close();
    [open, kept, active] = [undefined, [], 0];
  }

  try {
    for await (const chunk of audio) {
      for (const samples of framer.push(chunk)) {
        if (++now <= skip) continue;
        const frame = activity.push(samples);
        kept.push(frame);
        if (frame.isActive && quiet >= GAP_FRAMES) yield event("speech");
        quiet = frame.isActive ? 0 : quiet + 1;
        if (quiet === GAP_FRAMES) yield event("silence");
        active = quiet >= GAP_FRAMES ? 0 : active + Number(frame.isActive);
        if (!open && active < Math.max(1, speech)) {
          if (active === 0) kept.splice(0, kept.length - before);
          continue;
        }
        const fresh = open ? samples : keptSamples();
        if (!open) {
          open = { startedAt: now, judge: newJudge?.() };
          yield event("started");
        }
        const verdict = await open.judge?.push(fresh);
        const isOver = open.judge ? verdict !== undefined : quiet >= silence && now - open.startedAt >= minimum;
        if (isOver || now - open.startedAt > maximum) yield* close(!isOver, verdict);
        else if ((now - open.startedAt + 1) % GOING_ON_FRAMES === 0) yield { kind: "going-on" };
      }
    }
    if (open) yield* close(false);
  } finally {
    open?.judge?.close();
  }
}
