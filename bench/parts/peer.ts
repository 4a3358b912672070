import { trainSentences } from "#hub/profile/training";
import { recognizeText } from "#hub/sentences/recognize";
import { EarshotError } from "#shared/base/errors";
import { packageFile } from "#shared/base/package-file";
import { readProfile } from "#shared/settings/profile";
import { type Corpus, isRight } from "../support/corpus.js";
import { earshotBatch, timed, writeClips } from "../support/decoders.js";
import { progress, type Row } from "../support/report.js";
import { inRooms } from "./hearing.js";

const ORDERS = 40;

/** Earshot beside faster-whisper with the same model, each on one thread, on orders from across a quiet room. */
export async function measurePeer(corpus: Corpus): Promise<Row[]> {
  const { PEER_PYTHON: python, PEER_MODEL: model } = process.env;
  if (!python || !model) throw new EarshotError("Set PEER_PYTHON and PEER_MODEL: see docs/benchmarks.md.");
  const orders = corpus
    .orders()
    .filter(({ isHeldOut }) => isHeldOut)
    .slice(0, ORDERS);
  const files = writeClips(inRooms(corpus, orders, "quiet"));
  progress("Earshot");
  const own = await earshotBatch(corpus.coffeeProfile, files, ["-s", "speech-to-text.workers", "1"], { oneCore: true });
  progress("faster-whisper");
  const peer = await timed(python, [packageFile("bench/peers/faster_whisper_batch.py"), model, ...files], {
    oneCore: true,
  });
  // The peer's text gets the fuzzy matcher, which forgives more than the exact one.
  const trained = await trainSentences(readProfile(corpus.coffeeProfile, [], {}, []));
  const texts = peer.program.stdout.split("\n").slice(0, orders.length);
  const peerIntents = await Promise.all(texts.map((text) => recognizeText(trained, text)));
  const rightAndWrong = (intents: (typeof own.outcomes)[number]["acted"][]): string => {
    const right = orders.filter((order, index) => isRight(order, intents[index])).length;
    return `${right} / ${intents.filter((intent) => intent?.intent.name).length - right}`;
  };
  return [
    {
      what: `CPU time for ${orders.length} orders, with start-up`,
      target: "a third of faster-whisper's",
      earshot: `${own.cpuSeconds.toFixed(1)} s, ${(own.cpuSeconds / peer.cpuSeconds).toFixed(2)} ×`,
      peer: `${peer.cpuSeconds.toFixed(1)} s`,
    },
    {
      what: "… right / wrong",
      earshot: rightAndWrong(own.outcomes.map(({ acted }) => acted)),
      peer: rightAndWrong(peerIntents),
    },
  ];
}
