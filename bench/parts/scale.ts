import { setTimeout as delay } from "node:timers/promises";
import { earshot, startHubProcess, startMosquitto } from "../../test/support/processes.js";
import type { Corpus } from "../support/corpus.js";
import { Crowd, count, lostAndDoubled, type Result } from "../support/crowd.js";
import { progress, quantile, type Row } from "../support/report.js";
import { cpuSeconds, megabytes } from "../support/usage.js";

const [SPEAKING, SPREAD_MS] = [8, 6000];
const [SETTLE_MS, IDLE_SECONDS] = [20_000, 40];

function timeOf(results: Result[], key: Exclude<keyof Result, "outcome">, share: number): string {
  return `${Math.round(
    quantile(
      results.map((result) => result[key]),
      share,
    ),
  )} ms`;
}

function answered(results: Result[]): Result[] {
  return results.filter(({ outcome }) => outcome === "right" || outcome === "wrong");
}

/** A hub with its embedded broker, first idle and then with 8 rooms speaking at any moment. */
export async function measureScale(corpus: Corpus): Promise<Row[]> {
  const orders = corpus.orders();
  const rows: Row[] = [];
  for (const size of [20, 200]) {
    progress(`${size} rooms`);
    const { hub, url } = await startHubProcess(["--profile", corpus.coffeeProfile]);
    const crowd = await Crowd.connect(url, size);
    await delay(SETTLE_MS);
    const before = cpuSeconds(hub);
    await delay(1000 * IDLE_SECONDS);
    const idle = `${((100 * (cpuSeconds(hub) - before)) / IDLE_SECONDS).toFixed(2)} %, ${megabytes(hub)} MB`;
    const results = await crowd.speak(orders, SPEAKING, 1, SPREAD_MS);
    const acted = answered(results);
    rows.push(
      { what: `${size} rooms, idle: one core, memory`, earshot: idle },
      { what: "… 8 speaking: lost, doubled", target: "0, 0", earshot: lostAndDoubled(results) },
      { what: "… right", earshot: String(count(results, "right")) },
      { what: "… last frame to intent, 95th percentile", target: "500 ms", earshot: timeOf(acted, "afterFrame", 0.95) },
      {
        what: "… end of speech to intent: median, 95th percentile",
        earshot: `${timeOf(acted, "afterSpeech", 0.5)}, ${timeOf(acted, "afterSpeech", 0.95)}`,
      },
      { what: "… peak memory of the hub", target: "700 MB", earshot: `${megabytes(hub, "VmHWM")} MB` },
    );
    crowd.close();
    await hub.stop();
  }
  return rows;
}

/** Far more rooms speak at once than the hub can decode. */
export async function measureOverload(corpus: Corpus): Promise<Row[]> {
  return [...(await overloadWith(40, corpus)), ...(await overloadWith(100, corpus))];
}

async function overloadWith(size: number, corpus: Corpus): Promise<Row[]> {
  const { hub, url } = await startHubProcess(["--profile", corpus.coffeeProfile]);
  const crowd = await Crowd.connect(url, size);
  await delay(SETTLE_MS);
  const results = await crowd.speak(corpus.orders(size), size, 1, 3000);
  crowd.close();
  await hub.stop();
  const refused = results.filter(({ outcome }) => outcome === "overloaded");
  return [
    {
      what: `${size} rooms begin within 3 s: acted on, refused, too late or lost`,
      earshot: `${answered(results).length}, ${refused.length}, ${count(results, "too-late", "lost", "audio-lost")}`,
    },
    { what: "… slowest refusal, from the wake word", earshot: timeOf(refused, "afterWake", 1) },
    { what: "… slowest intent, from the end of speech", earshot: timeOf(answered(results), "afterSpeech", 1) },
  ];
}

/** Two workers on Mosquitto, one of which is killed while 8 rooms speak. */
export async function measureWorkers(corpus: Corpus): Promise<Row[]> {
  const { mosquitto, url } = await startMosquitto();
  const { hub } = await startHubProcess(["--profile", corpus.coffeeProfile, "--broker", url]);
  const workers = [0, 1].map(() => earshot(["worker", "--broker", url, "-s", "speech-to-text.workers", "1"]));
  for (const worker of workers) await worker.logged(/is ready/);
  const crowd = await Crowd.connect(url, 20);
  const speaking = crowd.speak(corpus.orders(100), SPEAKING, 1, SPREAD_MS);
  await delay(40_000);
  await workers[0].stop("SIGKILL");
  const results = await speaking;
  const metrics = await (await fetch(`${(await hub.logged(/page at (\S+)/))[1]}metrics`)).text();
  crowd.close();
  for (const program of [workers[1], hub, mosquitto]) await program.stop();
  return [
    { what: "Two workers, one killed: lost, doubled", target: "0, 0", earshot: lostAndDoubled(results) },
    { what: "… right", earshot: String(count(results, "right")) },
    { what: "… decoded again", earshot: /^earshot_worker_retries_total (\d+)/m.exec(metrics)?.[1] ?? "unknown" },
    { what: "… slowest intent, from the end of speech", earshot: timeOf(answered(results), "afterSpeech", 1) },
  ];
}
