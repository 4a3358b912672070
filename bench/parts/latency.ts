import { startHubProcess } from "../../test/support/processes.js";
import type { Corpus, Order } from "../support/corpus.js";
import { Crowd, count, type Result } from "../support/crowd.js";
import { progress, quantile, type Row } from "../support/report.js";
import { acrossRoom, type Background } from "../support/room.js";
import { footprint, megabytes } from "../support/usage.js";

const [ORDERS, ROOMS, ROUNDS] = [20, 4, 5];
/** The background goes on for this long after the command, in seconds. */
const AFTER = 6;

/** Orders from across a room, streamed to a hub at a microphone's pace. The hub has to find their ends. */
export async function measureLatency(corpus: Corpus): Promise<Row[]> {
  const surroundings = corpus.surroundings("measuring");
  const orders = corpus.orders().filter(({ isHeldOut }) => isHeldOut);
  const heard = (background: Background, some: Order[]): (Order & { speechEnd: number })[] =>
    some.map((order, seed) => ({
      ...order,
      ...acrossRoom(order.samples, background, surroundings, seed, { after: AFTER }),
    }));
  // Making the audio takes so long that the broker would drop the rooms meanwhile.
  const alone = [
    ["quiet", "600 ms", heard("quiet", orders.slice(0, ORDERS))],
    ["television", "1200 ms", heard("television", orders.slice(0, ORDERS))],
  ] as const;
  const groups = heard("quiet", orders.slice(ORDERS).slice(0, ROUNDS * ROOMS));
  const { hub, url } = await startHubProcess(["--profile", corpus.coffeeProfile]);
  const crowd = await Crowd.connect(url, ROOMS);
  const rows: Row[] = [];
  const report = (what: string, target: string, results: Result[]): void => {
    const times = results.map(({ afterSpeech }) => afterSpeech);
    const earshot = [0.5, 0.95, 1].map((share) => `${Math.round(quantile(times, share))} ms`).join(", ");
    rows.push(
      { what: `${what}: end of speech to the answer; median, 95th percentile, slowest`, target, earshot },
      {
        what: "… right / wrong",
        earshot: `${count(results, "right")} / ${count(results, "wrong")} of ${results.length}`,
      },
    );
  };
  for (const [background, target, spoken] of alone) {
    progress(`One room at a time, ${background}`);
    report(`One room, ${background}`, target, await crowd.speak(spoken, 1));
  }
  progress("Four rooms at once");
  const together: Result[] = [];
  for (let round = 0; round < ROUNDS; round++)
    together.push(...(await crowd.endTogether(groups.slice(round * ROOMS).slice(0, ROOMS))));
  report("Four rooms that stop speaking at the same moment", "all within 2000 ms", together);
  rows.push({
    what: "Memory of the hub with its decoders: at the end, and the sum of their peaks",
    target: "700 MB",
    earshot: `${footprint(hub)} MB, ${megabytes(hub, "VmHWM")} MB`,
  });
  crowd.close();
  await hub.stop();
  return rows;
}
