import { PlaybackSuppressor } from "#satellite/playback-suppressor";
import { joinSamples, SAMPLE_RATE, toSample } from "#shared/audio/pcm";
import { silentLog } from "#shared/base/log";
import { loadWakeDetectors } from "#shared/wake/load-detectors";
import { listenForWake } from "#shared/wake/wake-stream";
import { chunksOf } from "../../test/support/audio.js";
import type { Corpus } from "../support/corpus.js";
import { loudestEnergy, stretchOf } from "../support/noise.js";
import { progress, type Row } from "../support/report.js";
import { acrossRoom, convolve, type Surroundings } from "../support/room.js";
import { profileWith } from "../support/wake-log.js";
import { loadChecker } from "./wake.js";

const [CALLS, REPLY_SECONDS, CALL_AT_SECONDS] = [40, 5, 1.5];
/** The speaker is beside the microphone, so its direct sound has this many times the energy of the room's echo. */
const DIRECT_SHARE = 10;

/** A reply as the satellite's own microphone hears it: late, a little distorted, and with the room's echo. */
export function echoOf(reply: Int16Array, { rooms }: Surroundings, seed: number): Float32Array {
  const distorted = reply.map((sample) => toSample(24_000 * Math.tanh(sample / 24_000)));
  const tail = convolve(distorted, rooms[(seed + 5) % rooms.length]);
  const gain = Math.sqrt(loudestEnergy(distorted) / loudestEnergy(tail) / DIRECT_SHARE);
  const delay = Math.round(SAMPLE_RATE * (0.05 + ((seed * 0.0617) % 0.3)));
  return tail.map((_, at) => (at < delay ? 0 : distorted[at - delay] + gain * tail[at - delay]));
}

/** "Computer" from across the room, while the satellite speaks. */
export async function measureInterruptions(corpus: Corpus): Promise<Row[]> {
  const surroundings = corpus.surroundings("measuring");
  const [newDetector, checker] = [await loadWakeDetectors(profileWith({}), [], silentLog), await loadChecker()];
  const clips = corpus.wakeClips("computer").filter(({ isHeldOut }) => isHeldOut);
  const wakes = async (heard: Int16Array, reply?: Int16Array): Promise<number> => {
    const [playbackSuppressor, cleaned]: [PlaybackSuppressor, Int16Array[]] = [new PlaybackSuppressor(newDetector), []];
    if (reply) playbackSuppressor.start({ samples: reply, rate: SAMPLE_RATE });
    for (const chunk of chunksOf(heard, 1600)) cleaned.push(await playbackSuppressor.push(chunk));
    for await (const { detection } of listenForWake([joinSamples(cleaned)], newDetector(checker)))
      if (detection) return 1;
    return 0;
  };
  const rows: Row[] = [];
  for (const decibels of [0, 10]) {
    progress(`Interruptions, ${decibels} dB`);
    let [cancelled, plain] = [0, 0];
    for (const [seed, { samples }] of clips.slice(0, CALLS).entries()) {
      const reply = stretchOf(surroundings.television, REPLY_SECONDS * SAMPLE_RATE, seed);
      const call = acrossRoom(samples, "quiet", surroundings, seed, { before: CALL_AT_SECONDS, after: 1 }).samples;
      const echo = echoOf(reply, surroundings, seed);
      const gain = Math.sqrt((loudestEnergy(call) / loudestEnergy(echo)) * 10 ** (decibels / 10));
      const heard = call.map((sample, at) => toSample((sample + gain * (echo[at] ?? 0)) / 2));
      cancelled += await wakes(heard, reply);
      plain += await wakes(heard);
    }
    const what = `Calls heard over a reply that is ${decibels} dB louder at the microphone`;
    rows.push({ what, earshot: `${cancelled} of ${CALLS}; without the echo canceller ${plain}` });
  }
  return rows;
}
