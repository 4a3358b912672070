import { setTimeout as delay } from "node:timers/promises";
import { joinSamples, SAMPLE_RATE } from "#shared/audio/pcm";
import { topics } from "#shared/protocol/topics";
import { Observer } from "../../test/support/observer.js";
import { earshot, startHubProcess, startMosquitto } from "../../test/support/processes.js";
import { type Corpus, isRight } from "../support/corpus.js";
import { playInto } from "../support/pacing.js";
import { progress, quantile, type Row } from "../support/report.js";
import { speechEnd } from "../support/speech-end.js";

/** Plays "computer" and an order, at a microphone's pace, through a satellite process, Mosquitto and a hub process. */
export async function measureSpokenOrders(corpus: Corpus, count: number): Promise<{ rows: Row[]; right: number }> {
  const [orders, wakes] = [corpus.orders(count), corpus.wakeClips("computer", count)];
  const { mosquitto, url } = await startMosquitto();
  const { hub } = await startHubProcess(["--profile", corpus.coffeeProfile, "--broker", url]);
  const observer = await Observer.connect(url);
  const satellite = earshot(["satellite", "--broker", url, "--site", "bench", "--audio-source", "-"]);
  await observer.waitFor(topics.siteStatus("bench"));
  const afterSpeech: number[] = [];
  const afterFrame: number[] = [];
  let right = 0;
  for (const [index, order] of orders.entries()) {
    const wake = wakes[index].samples;
    observer.seen.length = 0;
    const start = performance.now();
    await playInto(satellite.child.stdin, joinSamples([wake, order.samples, new Int16Array(SAMPLE_RATE)]), start);
    await delay(50);
    const [intents, hermes] = [topics.intent("#"), topics.hermesIntent("#")].map((filter) => observer.on(filter));
    const isOnceAndRight =
      intents.length === 1 && hermes.length === 1 && isRight(order, observer.json(topics.intent("#"))[0]);
    right += Number(isOnceAndRight);
    progress(
      `Spoken order ${index + 1} of ${count}: ${isOnceAndRight ? "right" : `wrong, with ${intents.length} intent(s)`}`,
    );
    if (intents.length === 0) continue;
    const { at } = intents[0];
    afterSpeech.push(at - start - (1000 * (wake.length + speechEnd(order.samples))) / SAMPLE_RATE);
    afterFrame.push(at - (observer.on(topics.audioFrame("bench")).findLast((frame) => frame.at <= at)?.at ?? start));
  }
  observer.close();
  for (const program of [satellite, hub, mosquitto]) await program.stop();
  const milliseconds = (values: number[], share: number): string => `${Math.round(quantile(values, share))} ms`;
  return {
    right,
    rows: [
      { what: '"Computer" and an order, live: once and right', target: "80 %", earshot: `${right} of ${count}` },
      { what: "End of speech to the intent, median", target: "600 ms", earshot: milliseconds(afterSpeech, 0.5) },
      { what: "… 95th percentile", earshot: milliseconds(afterSpeech, 0.95) },
      {
        what: "Last audio frame to the intent, 95th percentile",
        target: "60 ms",
        earshot: milliseconds(afterFrame, 0.95),
      },
    ],
  };
}
