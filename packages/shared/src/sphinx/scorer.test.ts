import fc from "fast-check";
import { expect, test } from "vitest";
import { BUILT_IN_PROFILE, readProfile } from "../settings/profile.js";
import { LOG_STEP, loadAcousticModel } from "./model.js";
import { bundledModel } from "./model-files.js";
import { SenoneScorer } from "./scorer.js";

const model = loadAcousticModel(bundledModel(readProfile(BUILT_IN_PROFILE, [], {}, [])));
const phoneOf = model.definition.senonePhones();

/** The textbook formula, in floating point and without pruning. */
function logLikelihood(features, senone) {
  let total = 0;
  for (let stream = 0; stream < 3; stream++) {
    let mixture = 0;
    for (let gaussian = 0; gaussian < 128; gaussian++) {
      let log = -LOG_STEP * model.mixtureWeights[(stream * 128 + gaussian) * model.definition.senoneCount + senone];
      for (let dimension = 0; dimension < 13; dimension++) {
        const at = ((phoneOf[senone] * 3 + stream) * 128 + gaussian) * 13 + dimension;
        const variance = Math.max(model.variances[at], 2);
        log -=
          (features[stream * 13 + dimension] - model.means[at]) ** 2 / (2 * variance) +
          Math.log(2 * Math.PI * variance) / 2;
      }
      mixture += Math.exp(log);
    }
    total += Math.log(mixture);
  }
  return total;
}

test("the fixed-point kernel is close to the exact likelihood of the senones that fit", () => {
  const scorer = new SenoneScorer(model);
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -18, max: 18 }), { minLength: 39, maxLength: 39 }), (values) => {
      const { best, scoreGaps } = scorer.score(Float32Array.from(values));
      const fitting = [...scoreGaps.keys()].sort((a, b) => scoreGaps[a] - scoreGaps[b]).slice(0, 20);
      const errors = fitting.map((senone) =>
        Math.abs(best - scoreGaps[senone] * LOG_STEP - logLikelihood(values, senone)),
      );
      expect(errors.reduce((a, b) => a + b) / errors.length).toBeLessThan(1);
    }),
    { numRuns: 20 },
  );
});
