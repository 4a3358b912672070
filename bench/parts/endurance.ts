import { cpSync } from "node:fs";
import { joinSamples, SAMPLE_RATE } from "#shared/audio/pcm";
import { toRawBytes } from "#shared/audio/wav";
import { topics } from "#shared/protocol/topics";
import { Observer } from "../../test/support/observer.js";
import { earshot, folderWith, startHubProcess, until } from "../../test/support/processes.js";
import { type Corpus, isRight, RECORDED_PHRASES } from "../support/corpus.js";
import { Crowd, count, lostAndDoubled, type Result } from "../support/crowd.js";
import { progress, type Row } from "../support/report.js";
import { megabytes } from "../support/usage.js";

const [ROUNDS, CLIPS_OF_A_KIND] = [25, 40];
const [HOURS, ORDERS_AN_HOUR, TALK_MINUTES] = [24, 10, 3];

function trend(values: number[], places: number[]): string {
  return `${places.map((place) => values[place - 1]).join(", ")} MB`;
}

/** The same 40 orders and 160 commands of one or two words, 25 times over, as fast as the hub takes them. */
export async function measureManyCommands(corpus: Corpus): Promise<Row[]> {
  const profile = folderWith({
    "intents/short.ini": RECORDED_PHRASES.map((text, at) => `[${at}]\n${text}\n`).join(""),
  });
  cpSync(corpus.coffeeProfile, profile, { recursive: true });
  const short = RECORDED_PHRASES.flatMap((text, at) =>
    corpus.wakeClips(text, CLIPS_OF_A_KIND).map((clip) => ({ ...clip, intent: String(at), slots: {} })),
  );
  // At this speed, rooms that speak one after the other would seem to have heard the same call.
  const { hub, url } = await startHubProcess(["--profile", profile, "-s", "rooms.choose-best", "false"]);
  const [crowd, orders] = [await Crowd.connect(url, 4), [...corpus.orders(CLIPS_OF_A_KIND), ...short]];
  const [rounds, memory]: [Result[][], number[]] = [[], []];
  while (rounds.length < ROUNDS) {
    rounds.push(await crowd.speak(orders, 2, Number.POSITIVE_INFINITY));
    memory.push(megabytes(hub));
    progress(
      `${rounds.flat().length} commands: ${memory.at(-1)} MB, ${count(rounds[rounds.length - 1], "right")} right`,
    );
  }
  crowd.close();
  await hub.stop();
  return [
    { what: "5,000 commands: lost, doubled", target: "0, 0", earshot: lostAndDoubled(rounds.flat()) },
    { what: "… hub's memory after each 1,000", target: "flat", earshot: trend(memory, [5, 10, 15, 20, 25]) },
    {
      what: "… right of the first 200, of the last",
      target: "equal",
      earshot: `${count(rounds[0], "right")}, ${count(rounds[ROUNDS - 1], "right")}`,
    },
  ];
}

/** The same hour of a quiet kitchen, talk and orders, 24 times over, through one satellite. */
export async function measureLongDay(corpus: Corpus): Promise<Row[]> {
  const [orders, wakes] = [corpus.orders(ORDERS_AN_HOUR), corpus.wakeClips("computer", ORDERS_AN_HOUR)];
  const talk = joinSamples(corpus.talk().map(({ samples }) => samples)).subarray(0, 60 * TALK_MINUTES * SAMPLE_RATE);
  const quiet = corpus.noise().map((sample) => sample / 500);
  const { hub, url } = await startHubProcess(["--profile", corpus.coffeeProfile]);
  const bus = await Observer.connect(url, "earshot/#");
  const satellite = earshot(["satellite", "--broker", url, "-s", "audio.volume", "0", "--audio-source", "-"]);
  let fed = 0;
  const feed = (samples: Int16Array): Promise<unknown> => {
    fed += samples.length;
    return new Promise((resolve) => satellite.child.stdin.write(toRawBytes(samples), resolve));
  };
  const isIdle = (): boolean => bus.json(topics.siteState("+")).at(-1)?.activity === "idle";
  const [right, memory, hubMemory]: number[][] = [[], [], []];
  for (let hour = 1; hour <= HOURS; hour++) {
    let heard = 0;
    for (const [index, order] of orders.entries()) {
      const [before, refused] = [topics.intent("#"), topics.rejected].map((topic) => bus.on(topic).length);
      // The quiet after it is more than the pipe holds, and less than a satellite waits for more speech.
      await feed(joinSamples([wakes[index].samples, order.samples, quiet.subarray(0, 7 * SAMPLE_RATE)]));
      await until(
        () => bus.on(topics.intent("#")).length > before || bus.on(topics.rejected).length > refused,
        () => "an intent",
        10,
      ).catch(() => {});
      heard += Number(isRight(order, bus.json(topics.intent("#"))[before]));
      await feed(quiet.subarray(0, 15 * SAMPLE_RATE));
      await until(isIdle, () => "the room to be idle");
    }
    await feed(talk);
    while (fed < hour * 3600 * SAMPLE_RATE) await feed(quiet.subarray(0, hour * 3600 * SAMPLE_RATE - fed));
    right.push(heard);
    memory.push(megabytes(satellite));
    hubMemory.push(megabytes(hub));
    progress(`Hour ${hour}: ${memory.at(-1)} MB, hub ${hubMemory.at(-1)} MB, ${heard} right`);
  }
  const sessions = bus.json(topics.intent("#")).map(({ session_id }) => session_id);
  bus.close();
  for (const program of [satellite, hub]) await program.stop();
  const sum = (values: number[]): number => values.reduce((all, value) => all + value);
  return [
    {
      what: "24 hours: satellite's memory after 2, 6, 12, 18, 24",
      target: "flat",
      earshot: trend(memory, [2, 6, 12, 18, 24]),
    },
    { what: "… the hub's", target: "flat", earshot: trend(hubMemory, [2, 6, 12, 18, 24]) },
    {
      what: `… intents for ${HOURS * ORDERS_AN_HOUR} orders: right, others, doubled`,
      earshot: `${sum(right)}, ${sessions.length - sum(right)}, ${sessions.length - new Set(sessions).size}`,
    },
    {
      what: `… right of the ${3 * ORDERS_AN_HOUR} orders in the first 3 hours, in the last`,
      target: "equal",
      earshot: `${sum(right.slice(0, 3))}, ${sum(right.slice(-3))}`,
    },
  ];
}
