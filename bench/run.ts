// npm run bench -- CORPUS [PART...]

import { availableParallelism, cpus } from "node:os";
import { EarshotError } from "#shared/faults";
import { findProgram } from "#shared/program";
import { measureLongDay, measureManyCommands } from "./parts/endurance.js";
import { measureGrammars } from "./parts/grammars.js";
import { measureKills } from "./parts/kills.js";
import { measureLargeHome } from "./parts/large-home.js";
import { measureLiveEdits } from "./parts/live-edits.js";
import { measureOrders } from "./parts/orders.js";
import { measureRejection } from "./parts/rejection.js";
import { measureRooms } from "./parts/rooms.js";
import { measureSatelliteLoad } from "./parts/satellite-load.js";
import { measureOverload, measureScale, measureWorkers } from "./parts/scale.js";
import { measureSpokenOrders } from "./parts/spoken-orders.js";
import { measureWake } from "./parts/wake.js";
import { measureWords } from "./parts/words.js";
import type { Corpus } from "./support/corpus.js";
import { withCorpus } from "./support/main.js";
import { savePlot } from "./support/plot.js";
import { type Row, table } from "./support/report.js";

const PARTS: Record<string, (corpus: Corpus) => Promise<Row[]>> = {
  orders: measureOrders,
  async chatter(corpus) {
    const parts = [await measureRejection(corpus), await measureWake(corpus)];
    savePlot(
      "trade-off",
      parts.map(({ panel }) => panel),
    );
    return parts.flatMap(({ rows }) => rows);
  },
  live: async (corpus) => (await measureSpokenOrders(corpus, 20)).rows,
  rooms: measureRooms,
  edits: measureLiveEdits,
  "home-assistant": measureLargeHome,
  satellite: measureSatelliteLoad,
  grammars: measureGrammars,
  words: measureWords,
  scale: measureScale,
  overload: measureOverload,
  workers: measureWorkers,
  commands: measureManyCommands,
  day: measureLongDay,
  kills: measureKills,
};

await withCorpus(async (corpus, names) => {
  if (!["sox", "time", "pocketsphinx_batch"].every(findProgram)) {
    throw new EarshotError(
      "Install the Debian packages sox, time, mosquitto, pocketsphinx and pocketsphinx-en-us first.",
    );
  }
  if (!names.every((name) => name in PARTS)) throw new EarshotError(`The parts are: ${Object.keys(PARTS).join(", ")}.`);
  const rows: Row[] = [];
  for (const name of names.length > 0 ? names : Object.keys(PARTS)) rows.push(...(await PARTS[name](corpus)));
  console.log(
    `${table(rows)}\n\nShares are of the held-out half; in brackets, of all recordings. Plots are in bench/out.`,
  );
  console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node.js ${process.versions.node}.`);
});
