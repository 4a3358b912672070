// npm run bench -- CORPUS [PART...]

import { availableParallelism, cpus } from "node:os";
import { EarshotError } from "#shared/base/errors";
import { findProgram } from "#shared/base/program";
import { measureCue } from "./parts/cue.js";
import { measureLongDay, measureManyCommands } from "./parts/endurance.js";
import { measureOpenSpeech, measureWildcards } from "./parts/free-words.js";
import { measureGrammars } from "./parts/grammars.js";
import { measureAcrossRooms, measureClose, measureSphinx } from "./parts/hearing.js";
import { measureInterruptions } from "./parts/interruptions.js";
import { measureKills, measureOtherKills } from "./parts/kills.js";
import { measureLanguages } from "./parts/languages.js";
import { measureLargeHome } from "./parts/large-home.js";
import { measureLatency } from "./parts/latency.js";
import { measureLiveEdits } from "./parts/live-edits.js";
import { measurePeer } from "./parts/peer.js";
import { measureHomeCommands, measureRejection } from "./parts/rejection.js";
import { measureRooms } from "./parts/rooms.js";
import { measureSatelliteLoad } from "./parts/satellite-load.js";
import { measureOverload, measureScale, measureWorkers } from "./parts/scale.js";
import { measureSpokenOrders } from "./parts/spoken-orders.js";
import { measureVoice } from "./parts/voice.js";
import { measureTypedWake, measureWake } from "./parts/wake.js";
import { measureWakeLanguages } from "./parts/wake-languages.js";
import { measureWords } from "./parts/words.js";
import type { Corpus } from "./support/corpus.js";
import { withCorpus } from "./support/main.js";
import { type Row, table } from "./support/report.js";

/** Names for several parts at once. */
const GROUPS: Record<string, string[]> = { orders: ["across-rooms", "close"], chatter: ["rejection", "home", "wake"] };

const PARTS: Record<string, (corpus: Corpus) => Promise<Row[]>> = {
  "across-rooms": measureAcrossRooms,
  close: measureClose,
  sphinx: measureSphinx,
  home: measureHomeCommands,
  rejection: measureRejection,
  wildcards: measureWildcards,
  open: measureOpenSpeech,
  voice: measureVoice,
  "wake-languages": measureWakeLanguages,
  latency: measureLatency,
  peer: measurePeer,
  wake: measureWake,
  "typed-wake": measureTypedWake,
  cue: measureCue,
  interruptions: measureInterruptions,
  live: async (corpus) => (await measureSpokenOrders(corpus, 20)).rows,
  rooms: measureRooms,
  edits: measureLiveEdits,
  "home-assistant": measureLargeHome,
  satellite: measureSatelliteLoad,
  grammars: measureGrammars,
  words: measureWords,
  languages: measureLanguages,
  scale: measureScale,
  overload: measureOverload,
  workers: measureWorkers,
  commands: measureManyCommands,
  day: measureLongDay,
  kills: measureKills,
  "other-kills": measureOtherKills,
};

await withCorpus(async (corpus, asked) => {
  const names = asked.flatMap((name) => GROUPS[name] ?? name);
  if (!["sox", "opusdec", "time", "pocketsphinx_batch"].every(findProgram)) {
    throw new EarshotError(
      "Install the Debian packages sox, opus-tools, time, mosquitto, pocketsphinx and pocketsphinx-en-us first.",
    );
  }
  if (!names.every((name) => name in PARTS)) throw new EarshotError(`The parts are: ${Object.keys(PARTS).join(", ")}.`);
  const rows: Row[] = [];
  for (const name of names.length > 0 ? names : Object.keys(PARTS)) rows.push(...(await PARTS[name](corpus)));
  console.log(`${table(rows)}\n\ndocs/benchmarks.md explains the figures. Plots are in bench/out.`);
  console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node.js ${process.versions.node}.`);
});
