import { FRAMES_PER_SECOND } from "../audio/pcm.js";
import type { Log } from "../base/log.js";
import type { HeardWord } from "../protocol/transcript.js";
import type { Profile } from "../settings/profile.js";
import { loadPhraseSpotters } from "./phrase-spotter.js";
import { TwoStageDetector } from "./two-stage-detector.js";
import { listenForWake } from "./wake-stream.js";

/** Yields each occurrence of the profile's wake phrases in the audio, with or without a pause before it. */
export async function* keyPhrasesIn(
  audio: AsyncIterable<Int16Array> | Iterable<Int16Array>,
  profile: Profile,
  log: Log,
): AsyncGenerator<HeardWord> {
  const newSpotter = loadPhraseSpotters(profile.settings["wake-word.phrase"], profile, [], log, "key phrase");
  let now = 0;
  for await (const { detection } of listenForWake(audio, new TwoStageDetector([newSpotter()], profile.settings))) {
    now++;
    if (!detection) continue;
    const { keyword, confidence, frames = 0, framesSince } = detection;
    const end = now - framesSince;
    yield { word: keyword, start: (end - frames) / FRAMES_PER_SECOND, end: end / FRAMES_PER_SECOND, confidence };
  }
}
