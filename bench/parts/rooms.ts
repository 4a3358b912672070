import { setTimeout as delay } from "node:timers/promises";
import { joinSamples, SAMPLE_RATE, toSample } from "#shared/audio/pcm";
import { topics } from "#shared/mqtt/topics";
import { withFan } from "../../test/support/audio.js";
import { inRoom } from "../../test/support/echoes.js";
import { TestHouse } from "../../test/support/house.js";
import { earshot } from "../../test/support/processes.js";
import type { Corpus } from "../support/corpus.js";
import { playInto } from "../support/pacing.js";
import { progress, type Row } from "../support/report.js";

const TRIALS = 25;
const SITES = ["near", "far"];
const LEAD_MS = 100;

/** Real voices in simulated rooms, at a microphone's pace, through two satellite processes and a hub. */
export async function measureRooms(corpus: Corpus): Promise<Row[]> {
  const [orders, wakes] = [corpus.orders(2 * TRIALS), corpus.wakeClips("computer", 2 * TRIALS)];
  const house = (await TestHouse.start(["--profile", corpus.coffeeProfile])).confirmSounds();
  const satellites = SITES.map((site) => earshot(["satellite", "--broker", house.url, "--site", site, "-a", "-"]));
  await house.bus.waitFor(topics.siteStatus("+"), SITES.length);
  const quiet = new Int16Array(2 * SAMPLE_RATE);
  const call = (index: number): Int16Array =>
    joinSamples([quiet, atHalfScale(wakes[index].samples), atHalfScale(orders[index].samples), quiet]);
  const near = (index: number): Int16Array => withFan(inRoom(call(index), 0.3, 0.1, 1, index), 15);
  const far = (index: number): Int16Array => withFan(inRoom(call(index), 0.5, 0.5, 0.3, index + 1000), 15);

  /** The sites that gave an intent, or undefined unless both woke. */
  const play = async (audio: Int16Array[]): Promise<string[] | undefined> => {
    house.bus.seen.length = 0;
    const start = performance.now() + LEAD_MS;
    await Promise.all(audio.map((samples, at) => playInto(satellites[at].child.stdin, samples, start - at * LEAD_MS)));
    await delay(1000);
    const woken = new Set(house.bus.json(topics.wake("+")).map(({ siteId }) => siteId));
    return woken.size < 2 ? undefined : house.bus.json(topics.intent("#")).map(({ site_id }) => site_id);
  };
  const [same, different]: string[][][] = [[], []];
  let silenced = 0;
  for (let index = 0; index < TRIALS; index++) {
    progress(`Two rooms, trial ${index + 1} of ${TRIALS}`);
    const one = await play([near(index), far(index)]);
    if (one) same.push(one);
    const two = await play([near(index), near(TRIALS + index)]);
    if (two) different.push(two);
    silenced += house.bus.json(topics.rejected).filter(({ reason }) => reason === "other-room").length;
  }
  for (const program of [...satellites, house]) await program.stop();
  const count = (trials: string[][], isMet: (sites: string[]) => boolean): string =>
    `${trials.filter(isMet).length} of ${trials.length}`;
  return [
    { what: "One voice that woke two rooms: exactly one intent", earshot: count(same, ({ length }) => length === 1) },
    { what: "… two intents", target: "0", earshot: count(same, ({ length }) => length > 1) },
    { what: "… from the near room, which was second", earshot: count(same, (sites) => sites.join() === "near") },
    { what: "Two voices in two rooms: both intents", earshot: count(different, ({ length }) => length === 2) },
    { what: "… taken for one voice", target: "0", earshot: String(silenced) },
  ];
}

function atHalfScale(clip: Int16Array): Int16Array {
  const peak = clip.reduce((largest, sample) => Math.max(largest, Math.abs(sample)), 1);
  return clip.map((sample) => toSample((sample * 16384) / peak));
}
