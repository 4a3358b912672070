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
  /** The parts that die during one command, each at a moment of its own. The list is gone through `rounds` times. */
  victims: Victim[][];
  rounds: number;
}

const ON_MOSQUITTO: House = {
  broker: "mosquitto",
  victims: [
    ["broker", "satellite"],
    ["broker", "hub"],
    ["broker"],
    ["satellite", "broker"],
    ["hub", "broker", "satellite"],
  ],
  rounds: 28,
};
/** They run side by side, and come to 1,000 kills. The embedded broker dies with its hub. */
const HOUSES: House[] = [
  { broker: "aedes", victims: [["hub"], ["satellite"], ["hub", "satellite"], ["satellite"]], rounds: 32 },
  ...Array(3).fill(ON_MOSQUITTO),
];
const WORKER_HOUSE: House = { broker: "mosquitto", victims: [["worker"], ["recorder"]], rounds: 10 };
const [LIMIT_MS, LEAD_SECONDS] = [10_000, 1.2];
/** A kill may come this long after the command, when its timer is stored and its answer is spoken. */
const ANSWER_SECONDS = 3;

interface Trial {
  kills: number;
  /** From the last victim's return until the intent of the next command. */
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

/** Kills parts at random moments between the wake word and the end of the answer, at a microphone's pace. */
async function measure(houses: House[], parts: string): Promise<Row[]> {
  const trials = (await Promise.all(houses.map(killIn))).flat();
  const total = (of: (trial: Trial) => number | boolean): number =>
    trials.reduce((sum, trial) => sum + Number(of(trial)), 0);
  const seconds = trials.map(({ recoveryMs }) => (recoveryMs / 1000).toFixed(1)).sort((a, b) => Number(a) - Number(b));
  return [
    {
      what: `${total(({ kills }) => kills)} kills of ${parts} in ${trials.length} commands: doubled, late`,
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
    { what: "… commands that died with a part", earshot: String(total(({ intents }) => intents === 0)) },
    {
      what: "… of those, after the wake sound and without the error sound",
      target: "0",
      earshot: String(total(({ isLostInSilence }) => isLostInSilence)),
    },
  ];
}

async function killIn({ broker, victims, rounds }: House, seed: number): Promise<Trial[]> {
  const rig = await new FaultRig(broker).start();
  if (victims.flat().includes("worker")) await rig.revive("worker");
  const killer = new Killer(rig, await spoken("Set a timer for nine hours."));
  const trials: Trial[] = [];
  const share = fc.noBias(fc.nat(1000)).map((thousandths) => thousandths / 1000);
  for (const [index, shares] of fc
    .sample(fc.tuple(share, share, share), { seed, numRuns: rounds * victims.length })
    .entries()) {
    // The first to die ends the command, so it comes at any moment, and the others later.
    const kills = victims[index % victims.length].map(
      (victim, at): Kill => [victim, shares[0] + (at && shares[at] / 2)],
    );
    trials.push(await killer.trial(kills, 0.5 + index / 100_000));
    progress(`${seed} ${broker}, ${kills.join(" ")}: ${JSON.stringify(trials[index])}, ${rig.sounds()}`);
  }
  await rig.stop();
  return trials;
}

/** A part, and how far into the command and its answer it dies. */
type Kill = [victim: Victim, share: number];

class Killer {
  /** The timers that the hub has announced, which it must keep. */
  private readonly timers = new Set<string>();

  constructor(
    private readonly rig: FaultRig,
    private readonly command: Int16Array,
  ) {}

  async trial(kills: Kill[], sensitivity: number): Promise<Trial> {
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
    await Promise.all(
      kills.map(async ([victim, share]) => {
        await delay((1000 * (wake.length + share * command.length)) / SAMPLE_RATE + 1000 * share * ANSWER_SECONDS);
        await rig.kill(victim);
        await rig.revive(victim);
      }),
    );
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
      kills: kills.length,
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
