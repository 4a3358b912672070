import { setTimeout as delay } from "node:timers/promises";
import { joinSamples, SAMPLE_RATE, toSample } from "#shared/audio/pcm";
import { topics } from "#shared/protocol/topics";
import { TestHouse } from "../../test/support/house.js";
import { earshot, type Program } from "../../test/support/processes.js";
import type { Corpus } from "../support/corpus.js";
import { loudestEnergy, stretchOf } from "../support/noise.js";
import { playInto } from "../support/pacing.js";
import { progress, type Row } from "../support/report.js";
import { acrossRoom } from "../support/room.js";
import { slowLink } from "../support/slow-link.js";
import { cutToSpeech } from "../support/speech-end.js";

const [SHARED_CALLS, DOUBLE_CALLS] = [105, 18];
/** The network delay of each room, in ms. All pairs are spoken to at once, which is the load on the hub. */
const PAIRS = [
  [5, 120],
  [80, 20],
  [40, 200],
];
/** The far room hears the call this many dB lower, over the same noise. */
const FARTHER = [4, 6, 8, 10];

/** What two rooms hear. `near` is the one that should act, unless they hear two people. */
interface Scene {
  audio: Int16Array[];
  near?: number;
}

interface Result extends Scene {
  woken: number;
  acting: number[];
  reasons: string[];
}

/** Real voices in measured rooms, at a microphone's pace, through six satellite processes and one hub. */
export async function measureRooms(corpus: Corpus): Promise<Row[]> {
  const scenes = scenesOf(corpus);
  const house = (await TestHouse.start(["--profile", corpus.coffeeProfile])).confirmSounds();
  const links = await Promise.all(PAIRS.flat().map((delayMs) => slowLink(house.url, delayMs)));
  const satellites = links.map(({ url }, at) => earshot(["satellite", "--broker", url, "--site", `${at}`, "-a", "-"]));
  await house.bus.waitFor(topics.siteStatus("+"), satellites.length);
  const results: Result[] = [];
  const serve = async (first: number): Promise<void> => {
    await delay(1200 * first);
    for (let scene = scenes.shift(); scene; scene = scenes.shift()) {
      results.push(await play(scene, house, satellites.slice(first, first + 2), first));
      if (results.length % 20 === 0) progress(`Two rooms: ${results.length} scenes`);
    }
  };
  await Promise.all(PAIRS.map((_, pair) => serve(2 * pair)));
  for (const program of [...satellites, house]) await program.stop();
  for (const link of links) link.close();
  return rowsFor(results);
}

function scenesOf(corpus: Corpus): Scene[] {
  const surroundings = corpus.surroundings("measuring");
  const [wakes, orders] = [corpus.wakeClips("computer"), corpus.orders()].map((clips) =>
    clips.filter(({ isHeldOut }) => isHeldOut).map(({ samples }) => evenly(cutToSpeech(samples).speech)),
  );
  const heard = (call: number, seed: number, decibels = 0): Int16Array => {
    const said = joinSamples([wakes[call % wakes.length], new Int16Array(3200), orders[call % orders.length]]);
    const { samples } = acrossRoom(said, "quiet", surroundings, seed, { before: 0.5, after: 1.2 });
    const noise = stretchOf(surroundings.kitchen, samples.length, seed + 7);
    const gain = 10 ** (-decibels / 20);
    const noiseGain = Math.sqrt(((1 - gain ** 2) * loudestEnergy(samples)) / loudestEnergy(noise) / 1000);
    return samples.map((sample, at) => toSample(gain * sample + noiseGain * noise[at]));
  };
  const shared = Array.from({ length: SHARED_CALLS }, (_, call) => {
    const audio = [heard(call, call), heard(call, call + 9, FARTHER[(call >> 1) % FARTHER.length])];
    return { audio: call % 2 === 0 ? audio : audio.reverse(), near: call % 2 };
  });
  const double = Array.from({ length: DOUBLE_CALLS }, (_, call) => ({
    audio: [heard(call, call), heard(call + 40, call + 9)],
  }));
  return [...shared, ...double];
}

/** The wake word and the order are by different people, and would differ in level. */
function evenly(clip: Int16Array): Int16Array {
  const gain = Math.sqrt((2048 * 3000 ** 2) / loudestEnergy(clip));
  return clip.map((sample) => toSample(gain * sample));
}

async function play(scene: Scene, { bus }: TestHouse, satellites: Program[], first: number): Promise<Result> {
  const start = performance.now();
  await Promise.all(scene.audio.map((samples, at) => playInto(satellites[at].child.stdin, samples, start)));
  const inPair = (topic: string): { room: number; reason: string; sessionId: string }[] =>
    bus
      .on(topic)
      .filter(({ at }) => at > start)
      .map(({ payload }) => JSON.parse(payload.toString()))
      .map((message) => ({ ...message, room: Number(message.siteId ?? message.site_id) - first }))
      .filter(({ room }) => room === 0 || room === 1);
  const answers = (): number => inPair(topics.intent("#")).length + inPair(topics.rejected).length;
  const quiet = scene.audio[0].subarray(0, SAMPLE_RATE / 4);
  for (let turn = 0; turn < 48 && answers() < inPair(topics.wake("+")).length; turn++)
    await Promise.all(satellites.map(({ child }) => playInto(child.stdin, quiet)));
  return {
    ...scene,
    woken: new Set(inPair(topics.wake("+")).map(({ room }) => room)).size,
    acting: inPair(topics.intent("#")).map(({ room }) => room),
    reasons: inPair(topics.rejected).map(({ reason }) => reason),
  };
}

function rowsFor(results: Result[]): Row[] {
  const [shared, double] = [true, false].map((isShared) =>
    results.filter(({ near, woken }) => woken === 2 && (near !== undefined) === isShared),
  );
  const count = (some: Result[], isMet: (result: Result) => boolean): string =>
    `${some.filter(isMet).length} of ${some.length}`;
  const isMisheard = ({ acting, reasons }: Result): boolean =>
    acting.length === 0 && reasons.length === 2 && reasons.every((reason) => /no-match|low-confidence/.test(reason));
  return [
    { what: `Calls that woke two rooms, of ${SHARED_CALLS}`, earshot: String(shared.length) },
    { what: "… doubled", target: "0", earshot: count(shared, ({ acting }) => acting.length > 1) },
    {
      what: "… one intent, from the nearer room",
      target: "95 %",
      earshot: count(shared, ({ acting, near }) => acting.join() === `${near}`),
    },
    {
      what: "… one intent, from the farther room",
      earshot: count(shared, ({ acting, near }) => acting.length === 1 && acting[0] !== near),
    },
    { what: "… understood in neither room", earshot: count(shared, isMisheard) },
    {
      what: "… lost in another way",
      target: "0",
      earshot: count(shared, (each) => each.acting.length === 0 && !isMisheard(each)),
    },
    { what: "Two people in two rooms: both intents", earshot: count(double, ({ acting }) => acting.length === 2) },
    {
      what: "… taken for one voice",
      target: "0",
      earshot: count(double, ({ reasons }) => reasons.includes("other-room")),
    },
  ];
}
