// npm run bench:fit -- CORPUS [whisper | sphinx | wake | check]
// EARSHOT_SPEECH_TO_TEXT_MODEL names another Whisper than the default.
// Prints the weights of the confidences. It sees only the speakers, houses and noises that are not held out.
import { mkdirSync, writeFileSync } from "node:fs";
import { WEIGHTS } from "#hub/asr/engines/whisper/evidence";
import { sphinxExamples, whisperExamples } from "./fitting/command-examples.js";
import { type Example, fitLogistic } from "./fitting/logistic.js";
import { trialSets } from "./fitting/trials.js";
import { checkExamples, typedPhraseExamples } from "./fitting/wake-examples.js";
import { withCorpus } from "./support/main.js";

const FIT = ["scoreGap", "looseScoreGap", "freeScoreGap", "hurried"];

/** Most examples are harder than a home is. Without these the engines would refuse too many clear commands. */
const [SPHINX_LENIENCY, WHISPER_LENIENCY, WAKE_LENIENCY] = [0.3, 0.2, 0.3];

/** The examples are kept in bench/out, to try other features on without decoding again. */
function fit(name: string, examples: Example[], features: string[], leniency = 0): void {
  mkdirSync("bench/out", { recursive: true });
  writeFileSync(`bench/out/${name}.json`, JSON.stringify(examples));
  const weights = fitLogistic(examples, features);
  console.log(name, { ...weights, bias: weights.bias + leniency });
}

await withCorpus(async (corpus, [only]) => {
  const wants = (part: string): boolean =>
    only === undefined || only === part || (only === "commands" && ["sphinx", "whisper"].includes(part));
  if (wants("wake")) {
    const features = [...FIT, "pace", "firstScore", "longPauseBefore"];
    fit("phrase-spotter", typedPhraseExamples(corpus), features, WAKE_LENIENCY);
  }
  if (wants("check")) fit("phrase-check", await checkExamples(corpus), ["plain", "prompted", "prior", "first"]);
  if (wants("sphinx")) {
    const { sentences, words } = await sphinxExamples(trialSets(corpus, "sphinx"));
    const features = [...FIT, "brevity", "pace", "worstWord", "unexplained", "confirmed", "disputed"];
    fit("SENTENCE_WEIGHTS", sentences, features, SPHINX_LENIENCY);
    fit("WORD_WEIGHTS", words, FIT);
  }
  if (wants("whisper")) {
    const features = Object.keys(WEIGHTS.stock).filter((name) => name !== "bias");
    fit("WEIGHTS", await whisperExamples(trialSets(corpus, "whisper")), features, WHISPER_LENIENCY);
  }
});
