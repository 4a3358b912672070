import { FRAMES_PER_SECOND } from "#shared/audio/pcm";
import { topics } from "#shared/protocol/topics";
import { TestHouse } from "../../test/support/house.js";
import { earshot } from "../../test/support/processes.js";
import type { Corpus } from "../support/corpus.js";
import { playInto } from "../support/pacing.js";
import { quantile, type Row } from "../support/report.js";
import { callStream } from "../support/wake-streams.js";

const CALLS = 20;

/** Calls from across a quiet room, at a microphone's pace. A satellite starts its cue as it publishes the wake. */
export async function measureCue(corpus: Corpus): Promise<Row[]> {
  const clips = corpus.wakeClips("computer").filter(({ isHeldOut }) => isHeldOut);
  const calls = clips.slice(0, CALLS).map(({ samples }) => samples);
  const { samples, speechEnds } = callStream(calls, "quiet", corpus.surroundings("measuring"));
  const house = await TestHouse.start();
  // With a short wait the room is idle again at the next call, as it usually is.
  const flags = ["-s", "voice-command.wait-seconds", "0.5"];
  const satellite = earshot([...flags, "satellite", "--broker", house.url, "--site", "den", "-a", "-"]);
  await house.bus.waitFor(topics.siteState("den"));
  const start = performance.now();
  await playInto(satellite.child.stdin, samples, start);
  const wakes = house.bus.on(topics.wake("+")).map(({ at }) => at - start);
  const delays = speechEnds.flatMap((frame) =>
    wakes.map((at) => at - (1000 * frame) / FRAMES_PER_SECOND).filter((delay) => delay > -500 && delay < 2300),
  );
  for (const program of [satellite, house]) await program.stop();
  const times = [0.5, 0.95].map((share) => `${Math.round(quantile(delays, share))} ms`).join(", ");
  const what = "End of the wake word to the cue: median, 95th percentile";
  return [{ what, target: "500 ms", earshot: `${times}, over ${delays.length} of ${CALLS} calls` }];
}
