// npm run bench:fit -- CORPUS [commands | wake]
// Prints the weights for confidence.ts and phrase-spotter.ts. It sees only the recordings that are not held out.
import { commandExamples } from "./fitting/command-examples.js";
import { fitLogistic } from "./fitting/logistic.js";
import { wakeExamples } from "./fitting/wake-examples.js";
import { withCorpus } from "./support/main.js";

const FIT = ["misfit", "looseMisfit", "freeMisfit", "hurried"];

await withCorpus(async (corpus, [only]) => {
  if (only !== "commands") {
    console.log(
      "WAKE_WEIGHTS",
      fitLogistic(wakeExamples(corpus), [...FIT, "brevity", "pace", "firstScore", "pauseBefore", "longPauseBefore"]),
    );
  }
  if (only !== "wake") {
    const { sentences, words } = await commandExamples(corpus);
    console.log("SENTENCE_WEIGHTS", fitLogistic(sentences, [...FIT, "brevity", "pace", "worstWord", "unexplained"]));
    console.log("WORD_WEIGHTS", fitLogistic(words, FIT));
  }
});
