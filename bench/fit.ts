// npm run bench:fit -- CORPUS [whisper | sphinx | wake]
// Prints the weights of the confidences. It sees only the speakers, houses and noises that are not held out.
import { mkdirSync, writeFileSync } from "node:fs";
import { WEIGHTS } from "#hub/asr/engines/whisper/evidence";
import { sphinxExamples, whisperExamples } from "./fitting/command-examples.js";
import { type Example, fitLogistic } from "./fitting/logistic.js";
import { trialSets } from "./fitting/trials.js";
import { wakeExamples } from "./fitting/wake-examples.js";
import { withCorpus } from "./support/main.js";

const FIT = ["misfit", "looseMisfit", "freeMisfit", "hurried"];

/** Most of SoundSwallower's examples are harder than a home is. Without this it would refuse too many clear commands. */
const SPHINX_LENIENCY = 0.5;

/** The examples are kept in bench/out, to try other features on without decoding again. */
function fit(name: string, examples: Example[], features: string[], leniency = 0): void {
  mkdirSync("bench/out", { recursive: true });
  writeFileSync(`bench/out/${name}.json`, JSON.stringify(examples));
  const weights = fitLogistic(examples, features);
  console.log(name, { ...weights, bias: weights.bias + leniency });
}

await withCorpus(async (corpus, [only]) => {
  const wants = (part: string): boolean =>
    only === undefined || only === part || (only === "commands" && part !== "wake");
  if (wants("wake"))
    fit("WAKE_WEIGHTS", wakeExamples(corpus), [
      ...FIT,
      "brevity",
      "pace",
      "firstScore",
      "pauseBefore",
      "longPauseBefore",
    ]);
  if (wants("sphinx")) {
    const { sentences, words } = await sphinxExamples(trialSets(corpus, "sphinx"));
    fit("SENTENCE_WEIGHTS", sentences, [...FIT, "brevity", "pace", "worstWord", "unexplained"], SPHINX_LENIENCY);
    fit("WORD_WEIGHTS", words, FIT);
  }
  if (wants("whisper")) {
    const features = Object.keys(WEIGHTS).filter((name) => name !== "bias");
    fit("WEIGHTS", await whisperExamples(trialSets(corpus, "whisper")), features);
  }
});
