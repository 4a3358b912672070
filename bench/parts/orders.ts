import { runSatellite } from "#satellite/satellite";
import type { Intent } from "#shared/intent";
import type { WakeDetector } from "#shared/listening/wake-detector";
import { silentLog } from "#shared/log";
import { BUILT_IN_PROFILE, readProfile } from "#shared/settings/profile";
import { startHubProcess } from "../../test/support/processes.js";
import { type Corpus, isRight } from "../support/corpus.js";
import { type Batch, earshotBatch, pocketSphinxBatch, writeClips } from "../support/decoders.js";
import { withNoise } from "../support/noise.js";
import { type Series, savePlot, ticks } from "../support/plot.js";
import { percent, progress, type Row, shares } from "../support/report.js";

const CONDITIONS = [
  { name: "clean", decibels: undefined, target: 96 },
  { name: "12 dB", decibels: 12, target: 92 },
  { name: "6 dB", decibels: 6, target: 84 },
];

export async function measureOrders(corpus: Corpus): Promise<Row[]> {
  const [orders, noise] = [corpus.orders(), corpus.noise()];
  const rightIn = ({ outcomes }: Batch): boolean[] =>
    orders.map((order, index) => isRight(order, outcomes[index].acted));
  const series: Series[] = ["Earshot", "PocketSphinx"].map((name) => ({ name, points: [], marks: [] }));
  const rows: Row[] = [];
  for (const [step, { name, decibels, target }] of CONDITIONS.entries()) {
    const files = writeClips(orders.map(({ samples }, index) => withNoise(samples, noise, decibels, index)));
    progress(`Orders, ${name}: whole files`);
    const own = await earshotBatch(corpus.coffeeProfile, files);
    progress(`Orders, ${name}: PocketSphinx`);
    const peer = await pocketSphinxBatch(corpus.coffeeProfile, files);
    progress(`Orders, ${name}: streamed`);
    const streamed = await streamOverMqtt(corpus.coffeeProfile, files);
    const wrongIn = ({ outcomes }: Batch): boolean[] =>
      orders.map((order, index) => !!outcomes[index].acted && !isRight(order, outcomes[index].acted));
    rows.push(
      {
        what: `Coffee orders right, ${name}`,
        target: `${target} %`,
        earshot: shares(orders, rightIn(own)),
        peer: shares(orders, rightIn(peer)),
      },
      {
        what: "… streamed over MQTT",
        target: "within 1 point",
        earshot: shares(
          orders,
          orders.map((order, index) => isRight(order, streamed[index])),
        ),
      },
      {
        what: "… acted on with a wrong slot",
        earshot: shares(orders, wrongIn(own)),
        peer: shares(orders, wrongIn(peer)),
      },
      {
        what: "… CPU for the whole files",
        target: decibels === undefined ? "2 × PocketSphinx" : undefined,
        earshot: `${own.cpuSeconds.toFixed(1)} s, ${(own.cpuSeconds / peer.cpuSeconds).toFixed(2)} ×`,
        peer: `${peer.cpuSeconds.toFixed(1)} s`,
      },
    );
    for (const [index, batch] of [own, peer].entries())
      series[index].points.push([step, percent(rightIn(batch).filter((_, at) => orders[at].isHeldOut))]);
  }
  savePlot("accuracy", [
    {
      title: "Coffee orders in kitchen noise",
      x: { label: "Speech above the noise", ticks: CONDITIONS.map(({ name }, step) => [step, name]) },
      y: { label: "Orders right, %", ticks: ticks(40, 50, 60, 70, 80, 90, 100) },
      series: series.map((line) => ({ ...line, marks: line.points })),
    },
  ]);
  return rows;
}

/** Each file goes through a satellite that wakes at its start, and a hub that has to find its end. */
async function streamOverMqtt(profile: string, files: string[]): Promise<(Intent | undefined)[]> {
  const { hub, url } = await startHubProcess(["--profile", profile]);
  const queue = files.entries();
  const room = async (): Promise<void> => {
    for (const [index, audioSource] of queue) {
      const detections = [{ keyword: "bench", confidence: 1, framesSince: 0, followsPause: true }];
      const detector: WakeDetector = { push: () => detections.pop(), end: () => undefined, sensitivity: 0.5 };
      const env = { EARSHOT_MQTT_BROKER: url, EARSHOT_SATELLITE_SITE: String(index), EARSHOT_AUDIO_VOLUME: "0" };
      await runSatellite({
        profile: readProfile(BUILT_IN_PROFILE, [], env, []),
        detector,
        audioSource,
        log: silentLog,
        signal: new AbortController().signal,
      });
    }
  };
  await Promise.all([room(), room()]);
  await hub.stop();
  const intents = hub.lines;
  return files.map((_, index) => intents.find(({ site_id }) => site_id === String(index)));
}
