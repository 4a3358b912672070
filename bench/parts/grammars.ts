import { readFileSync } from "node:fs";
import { join } from "node:path";
import { trainSentences } from "#hub/profile/training";
import { examplesOf } from "#hub/sentences/examples";
import { recognizeText } from "#hub/sentences/recognize";
import { SAMPLE_RATE } from "#shared/audio/pcm";
import { BUILT_IN_PROFILE, readProfile } from "#shared/settings/profile";
import { bundledModel } from "#shared/sphinx/model-files";
import { earshot, folderWith } from "../../test/support/processes.js";
import { type Corpus, isRight } from "../support/corpus.js";
import { earshotBatch, writeClips } from "../support/decoders.js";
import { progress, quantile, type Row } from "../support/report.js";

/** From the start of the process to its end, with nothing cached. */
async function trainingSeconds(profile: string): Promise<string> {
  const started = performance.now();
  const { code, stderr } = await earshot(["--profile", profile, "train-profile"]).finish();
  if (code !== 0) throw new Error(stderr);
  return `${((performance.now() - started) / 1000).toFixed(2)} s`;
}

export async function measureGrammars(corpus: Corpus): Promise<Row[]> {
  progress("Large grammars");
  const read = (...path: string[]): string => readFileSync(join(...path), "utf8");
  const timer = folderWith({
    "sentences.ini": /\[SetTimer\].*?(?=\n\[\w+\]\n)/s.exec(read(BUILT_IN_PROFILE, "sentences.ini"))?.[0] ?? "",
  });
  const words = read(bundledModel(readProfile(timer, [], {}, [])).dictionary).match(/^[a-z]{4,}(?= )/gm) ?? [];
  const names = Array.from({ length: 10_000 }, (_, index) =>
    [7919, 104_729].map((stride) => words[(index * stride) % words.length]).join(" "),
  );
  const large = folderWith({
    "sentences.ini": read(corpus.coffeeProfile, "sentences.ini"),
    "slots/drink": `${read(corpus.coffeeProfile, "slots/drink")}\n${names.join("\n")}`,
  });
  const rows = [
    { what: "Training the timer grammar (8 million sentences)", target: "1 s", earshot: await trainingSeconds(timer) },
    {
      what: "Training the coffee grammar with 10,000 more drinks",
      target: "5 s",
      earshot: await trainingSeconds(large),
    },
  ];
  const trained = await trainSentences(readProfile(timer, [], {}, []));
  const seconds: number[] = [];
  for await (const { raw_text } of examplesOf(trained)) {
    const { intent, recognize_seconds } = await recognizeText(trained, `could you please ${raw_text} now`);
    if (intent.name === "") throw new Error(`No fuzzy match for "${raw_text}"`);
    if (seconds.push(recognize_seconds) === 2000) break;
  }
  const milliseconds = (share: number): string => `${(1000 * quantile(seconds, share)).toFixed(2)} ms`;
  rows.push({
    what: "A fuzzy match on the timer grammar: median, 95th percentile",
    target: "1 ms",
    earshot: `${milliseconds(0.5)}, ${milliseconds(0.95)}`,
  });
  const orders = corpus.orders(30);
  const { outcomes, cpuSeconds } = await earshotBatch(large, writeClips(orders.map(({ samples }) => samples)));
  const audioSeconds = orders.reduce((sum, { samples }) => sum + samples.length / SAMPLE_RATE, 0);
  const right = orders.filter((order, index) => isRight(order, outcomes[index].acted)).length;
  return [
    ...rows,
    {
      what: "… CPU time over audio time, with start-up",
      target: "below 1",
      earshot: `${(cpuSeconds / audioSeconds).toFixed(2)}, with ${right} of ${orders.length} right`,
    },
  ];
}
