import { SAMPLE_RATE } from "#shared/audio/pcm";
import { earshot, startHubProcess } from "../../test/support/processes.js";
import type { Corpus } from "../support/corpus.js";
import { playInto } from "../support/pacing.js";
import { progress, type Row } from "../support/report.js";
import { cpuSeconds, megabytes } from "../support/usage.js";
import { talkStream } from "../support/wake-streams.js";

const [WARM_UP_SECONDS, SECONDS] = [15, 30];

/** The CPU and memory of a satellite process that is fed at a microphone's pace. */
export async function measureSatelliteLoad(corpus: Corpus): Promise<Row[]> {
  const { hub, url } = await startHubProcess();
  const rooms = [
    { name: "a quiet room", target: 2, audio: corpus.noise().map((sample) => sample / 500) },
    { name: "a room with a television", target: 8, audio: talkStream(corpus, "measuring") },
  ];
  const rows: Row[] = [];
  const cases = ["computer", "smart mirror"].flatMap((phrase) => rooms.map((room) => ({ ...room, phrase })));
  for (const { name, target, audio, phrase } of cases) {
    progress(`Satellite in ${name}, "${phrase}"`);
    const satellite = earshot(["satellite", "--broker", url, "--wake-word", phrase, "--audio-source", "-"]);
    const { stdin } = satellite.child;
    await playInto(stdin, audio.subarray(0, WARM_UP_SECONDS * SAMPLE_RATE));
    const [cpuBefore, started] = [cpuSeconds(satellite), performance.now()];
    await playInto(stdin, audio.subarray(WARM_UP_SECONDS * SAMPLE_RATE).subarray(0, SECONDS * SAMPLE_RATE));
    const load = (100_000 * (cpuSeconds(satellite) - cpuBefore)) / (performance.now() - started);
    const peak = megabytes(satellite, "VmHWM");
    await satellite.stop();
    rows.push({
      what: `Satellite in ${name}, "${phrase}": one core, peak memory`,
      target: `${target} %, 130 MB`,
      earshot: `${load.toFixed(1)} %, ${peak} MB`,
    });
  }
  await hub.stop();
  return rows;
}
