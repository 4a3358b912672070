import { SAMPLE_RATE } from "#shared/audio/pcm";
import { isTiedByPhone, loadAcousticModel, loadPhoneModel } from "#shared/sphinx/model";
import type { ModelFiles } from "#shared/sphinx/model-files";
import { type Clip, ScoredClip } from "#shared/sphinx/scored-clip";
import { type ScoredFrame, SenoneScorer } from "#shared/sphinx/scorer";
import { createDecoder, loadSoundSwallower, withScoring } from "./soundswallower-module.js";

export type ClipScorer = (samples: Int16Array) => Clip;

/** Loads the acoustic scorer: Earshot's own for a phonetically tied model, and SoundSwallower's for any other. */
export async function loadClipScorer(files: ModelFiles): Promise<ClipScorer> {
  if (!isTiedByPhone(files)) return loadGeneralScorer(files);
  const scorer = new SenoneScorer(loadAcousticModel(files));
  return (samples) => new ScoredClip(samples, scorer);
}

/** SoundSwallower's own front end and scorer, for any other kind of model. They are slower, and do not adapt to the voice. */
async function loadGeneralScorer(files: ModelFiles): Promise<ClipScorer> {
  const model = loadPhoneModel(files);
  const phoneOf = model.definition.senonePhones();
  const wasm = await loadSoundSwallower();
  // Dither makes digital silence safe. Batch mean normalisation keeps earlier clips from affecting this one.
  const decoder = await createDecoder(wasm, files, {
    samprate: SAMPLE_RATE,
    nfft: 512,
    compallsen: true,
    cmn: "batch",
    dither: true,
    seed: 1,
  });
  // The decoder scores frames only during a search, so give it a minimal grammar.
  decoder.add_words(["nothing", "SIL"]);
  decoder.set_grammar("#JSGF V1.0; grammar least; public <all> = nothing;");

  const toFrame = (costs: Int16Array): ScoredFrame => {
    const least = costs.reduce((a, b) => Math.min(a, b));
    const scoreGaps = Uint8Array.from(costs, (cost) => Math.min(255, cost - least));
    const phoneScoreGaps = new Uint8Array(files.phones.length).fill(255);
    for (const [senone, phone] of phoneOf.entries())
      phoneScoreGaps[phone] = Math.min(phoneScoreGaps[phone], scoreGaps[senone]);
    return { best: 0, scoreGaps, phoneScoreGaps };
  };
  return (samples) => {
    const frames: ScoredFrame[] = [];
    const keep = (frame: number, scores: () => Int16Array, compute: () => void): void => {
      compute();
      frames[frame] = toFrame(scores().subarray(0, phoneOf.length));
    };
    withScoring(wasm, decoder, keep, () => {
      decoder.start();
      decoder.process_audio(
        Float32Array.from(samples, (sample) => sample / 32768),
        false,
        true,
      );
      decoder.stop();
    });
    return { model, frames, adaptedTo: () => frames };
  };
}
