import { setTimeout as delay } from "node:timers/promises";
import fc from "fast-check";
import { SAMPLE_RATE } from "#shared/audio/pcm";
import { topics } from "#shared/protocol/topics";
import { sound, spoken } from "../../test/support/audio.js";
import { FaultRig, type Victim } from "../../test/support/fault-rig.js";
import { Observer } from "../../test/support/observer.js";
import { until } from "../../test/support/processes.js";
import { progress, type Row } from "../support/report.js";

interface House {
  broker: "aedes" | "mosquitto";
  victims: Victim[];
  kills: number;
}

/** They run side by side. The embedded broker dies with its hub. */
const HOUSES: House[] = [
  { broker: "aedes", victims: ["hub", "satellite"], kills: 250 },
  { broker: "aedes", victims: ["satellite", "hub", "satellite"], kills: 250 },
  { broker: "mosquitto", victims: ["broker", "hub", "broker", "satellite"], kills: 250 },
  { broker: "mosquitto", victims: ["broker", "satellite", "broker", "hub", "broker"], kills: 250 },
];
const WORKER_HOUSE: House = { broker: "mosquitto", victims: ["worker", "recorder"], kills: 20 };
const [LIMIT_MS, LEAD_SECONDS] = [10_000, 1.2];
/** A kill may come this long after the command, when its timer is stored and its answer is spoken. */
const ANSWER_SECONDS = 2;

interface Trial {
  /** From the victim's return until the intent of the next command. */
  recoveryMs: number;
  intents: number;
  isLate: boolean;
  isLostInSilence: boolean;
  /** The timers and settings that were confirmed, and those of this trial or an earlier one that are now missing. */
  confirmed: number;
  lost: number;
}

export const measureKills = (): Promise<Row[]> => measure(HOUSES, "hub, broker and satellite");
export const measureOtherKills = (): Promise<Row[]> => measure([WORKER_HOUSE], "a worker and the recorder");

/** Kills a part at a random moment between the wake word and the end of the answer, at a microphone's pace. */
async function measure(houses: House[], parts: string): Promise<Row[]> {
  const trials = (await Promise.all(houses.map(killIn))).flat();
  const total = (of: (trial: Trial) => number | boolean): number =>
    trials.reduce((sum, trial) => sum + Number(of(trial)), 0);
  const seconds = trials.map(({ recoveryMs }) => (recoveryMs / 1000).toFixed(1)).sort((a, b) => Number(a) - Number(b));
  return [
    {
      what: `${trials.length} kills of ${parts}: doubled, late`,
      target: "0, 0",
      earshot: `${total(({ intents }) => intents > 1)}, ${total(({ isLate }) => isLate)}`,
    },
    {
      what: `… lost of ${total(({ confirmed }) => confirmed)} confirmed timers and settings`,
      target: "0",
      earshot: String(total(({ lost }) => lost)),
    },
    {
      what: "… the next command works within 10 s",
      target: String(trials.length),
      earshot: String(total(({ recoveryMs }) => recoveryMs <= LIMIT_MS)),
    },
    {
      what: "… with the time to say it: median, slowest",
      earshot: `${seconds[seconds.length >> 1]} s, ${seconds.at(-1)} s`,
    },
    { what: "… commands that died with the part", earshot: String(total(({ intents }) => intents === 0)) },
    {
      what: "… of those, after the wake sound and without the error sound",
      target: "0",
      earshot: String(total(({ isLostInSilence }) => isLostInSilence)),
    },
  ];
}

async function killIn({ broker, victims, kills }: House, seed: number): Promise<Trial[]> {
  const rig = await new FaultRig(broker).start();
  if (victims.includes("worker")) await rig.revive("worker");
  const killer = new Killer(rig, await spoken("Set a timer for nine hours."));
  const trials: Trial[] = [];
  for (const [index, moment] of fc.sample(fc.noBias(fc.nat(1000)), { seed, numRuns: kills }).entries()) {
    const victim = victims[index % victims.length];
    trials.push(await killer.trial(victim, moment / 1000, 0.5 + index / 100_000));
    progress(`${seed} ${broker}, ${victim} at ${moment}: ${JSON.stringify(trials[index])}, ${rig.sounds()}`);
  }
  await rig.stop();
  return trials;
}

class Killer {
  /** The timers that the hub has announced, which it must keep. */
  private readonly timers = new Set<string>();

  constructor(
    private readonly rig: FaultRig,
    private readonly command: Int16Array,
  ) {}

  async trial(victim: Victim, share: number, sensitivity: number): Promise<Trial> {
    const { rig, command, timers } = this;
    const before = rig.intents.length;
    const named = (name: string): FaultRig["intents"] =>
      rig.intents.slice(before).filter(({ intent }) => intent.name === name);
    const bus = await Observer.connect(rig.url, "earshot/#");
    await bus.publish(topics.siteSet("den"), { sensitivity });
    await bus.find(topics.siteState("den"), (state) => state.sensitivity === sensitivity);

    const wake = sound(LEAD_SECONDS, "wake");
    rig.forgetSounds();
    const said = rig.say(sound(wake, command)).then(Date.now);
    await delay((1000 * (wake.length + share * command.length)) / SAMPLE_RATE + 1000 * share * ANSWER_SECONDS);
    await rig.kill(victim);
    await rig.revive(victim);
    const returned = Date.now();
    const saidAt = await said;
    const { sounds, tries } = await this.askTheTime(() => named("GetTime").length > 0, returned + 3 * LIMIT_MS);
    bus.close();

    const started = bus.json("earshot/timer/started");
    for (const { id } of started) timers.add(id);
    const kept = rig.stored("timers.json")?.timers.map(({ id }: { id: string }) => id) ?? [];
    const lostTimers = [...timers].filter((id) => !kept.includes(id) && timers.delete(id));
    const intents = named("SetTimer");
    return {
      recoveryMs: Date.parse(named("GetTime")[0]?.timestamp) - returned || Number.POSITIVE_INFINITY,
      intents: Math.max(intents.length, started.length, named("GetTime").length > tries ? 2 : 0),
      isLate: intents.some(({ timestamp }) => Date.parse(timestamp) > saidAt + LIMIT_MS),
      isLostInSilence: intents.length === 0 && sounds[0] === "wake" && !sounds.includes("error"),
      confirmed: started.length + 1,
      lost: lostTimers.length + Number(rig.stored("satellite-den.json")?.sensitivity !== sensitivity),
    };
  }

  /** Asks until it works, as a person would. `sounds` are those that the room had played before the first try. */
  private async askTheTime(isAnswered: () => boolean, deadline: number): Promise<{ sounds: string[]; tries: number }> {
    const { rig } = this;
    let sounds: string[] | undefined;
    let tries = 0;
    for (; !isAnswered() && Date.now() < deadline; tries++) {
      await rig.say(sound(LEAD_SECONDS));
      sounds ??= rig.sounds();
      await rig.say(sound("wake", "time"));
      await until(isAnswered, () => "an intent", 6).catch(() => {});
    }
    // The answer to a further try must not reach into the next trial.
    await delay(tries > 1 ? LIMIT_MS : 500);
    return { sounds: sounds ?? [], tries };
  }
}
