import { BUILT_IN_PROFILE, type Profile, readProfile } from "#shared/settings/profile";
import type { VadFrame } from "#shared/vad/voice-activity";
import type { Candidate, Spotter } from "#shared/wake/spotter";
import { candidateAudio, KEPT_FRAMES } from "#shared/wake/two-stage-detector";
import { type WakeChecker, WakeJudge } from "#shared/wake/wake-judge";
import { framesOf } from "./wake-streams.js";

/** No sensitivity that is measured looks at less. */
const LEAST_ODDS = -5;

export interface Logged extends Candidate {
  /** The frame at which it came, and the audio that a check would get. */
  now: number;
  moment: Int16Array;
  checked?: Promise<number | undefined>;
}

export function profileWith(settings: Record<string, unknown>): Profile {
  const flags = Object.entries(settings).map(([key, value]) => ({ key, value, file: "" }));
  return readProfile(BUILT_IN_PROFILE, flags, {}, []);
}

/** The first stage runs over a stream once. Its candidates can then be judged at any sensitivity. */
export function logCandidates(samples: Int16Array, spotters: Spotter[]): Logged[] {
  const [logged, heard]: [Logged[], VadFrame[]] = [[], []];
  let now = 0;
  for (const frame of framesOf(samples)) {
    now++;
    if (heard.push(frame) > KEPT_FRAMES) heard.shift();
    for (const candidate of spotters.flatMap((spotter) => spotter.push(frame)))
      if (candidate.odds > LEAST_ODDS) logged.push({ ...candidate, now, moment: candidateAudio(candidate, heard) });
  }
  return logged;
}

/** The frames at which a detector would have woken, and how many checks it would have asked for. */
export async function replay(
  logged: Logged[],
  sensitivity: number,
  checker?: WakeChecker,
): Promise<{ wakes: number[]; checks: number }> {
  const [judge, wakes]: [WakeJudge, number[]] = [new WakeJudge(), []];
  let checks = 0;
  for (const candidate of logged) {
    const check = (): Logged["checked"] => {
      checks++;
      candidate.checked ??= checker?.check(candidate.phrase, candidate.moment);
      return checker && candidate.checked;
    };
    if ((await judge.consider(candidate, candidate.now, sensitivity, check)) !== undefined) wakes.push(candidate.now);
  }
  return { wakes, checks };
}
