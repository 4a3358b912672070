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
  { broker: "aedes", victims: ["satellite", "hub"], kills: 250 },
  { broker: "mosquitto", victims: ["broker", "hub", "broker", "satellite"], kills: 250 },
  { broker: "mosquitto", victims: ["broker", "satellite", "broker", "hub"], kills: 250 },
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
  /** The timers and volumes that were confirmed, and those of this trial or an earlier one that are now missing. */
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
      what: `… lost of ${total(({ confirmed }) => confirmed)} confirmed timers and volumes`,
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
    trials.push(await killer.trial(victim, moment / 1000, 0.1 + index / 1000));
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

  async trial(victim: Victim, share: number, volume: number): Promise<Trial> {
    const { rig, command, timers } = this;
    const before = rig.intents.length;
    const named = (name: string): FaultRig["intents"] =>
      rig.intents.slice(before).filter(({ intent }) => intent.name === name);
    const bus = await Observer.connect(rig.url, "earshot/#");
    await bus.publish(topics.siteSet("den"), { volume });
    await bus.find(topics.siteState("den"), (state) => state.volume === volume);

    const wake = sound(LEAD_SECONDS, "wake");
    rig.forgetSounds();
    const said = rig.say(sound(wake, command)).then(Date.now);
    await delay((1000 * (wake.length + share * command.length)) / SAMPLE_RATE + 1000 * share * ANSWER_SECONDS);
    await rig.kill(victim);
    await rig.revive(victim);
    const returned = Date.now();
    const saidAt = await said;
    const sounds = await this.askTheTime(() => named("GetTime").length > 0, returned + 3 * LIMIT_MS);
    bus.close();

    const started = bus.json("earshot/timer/started");
    for (const { id } of started) timers.add(id);
    const kept = rig.stored("timers.json")?.timers.map(({ id }: { id: string }) => id) ?? [];
    const lostTimers = [...timers].filter((id) => !kept.includes(id) && timers.delete(id));
    const intents = named("SetTimer");
    return {
      recoveryMs: Date.parse(named("GetTime")[0]?.timestamp) - returned || Number.POSITIVE_INFINITY,
      intents: Math.max(intents.length, started.length, named("GetTime").length > 1 ? 2 : 0),
      isLate: intents.some(({ timestamp }) => Date.parse(timestamp) > saidAt + LIMIT_MS),
      isLostInSilence: intents.length === 0 && sounds[0] === "wake" && !sounds.includes("error"),
      confirmed: started.length + 1,
      lost: lostTimers.length + Number(rig.stored("satellite-den.json")?.volume !== volume),
    };
  }

  /** Asks until it works, as a person would. Returns the sounds that the room played before the first try was over. */
  private async askTheTime(isAnswered: () => boolean, deadline: number): Promise<string[]> {
    const { rig } = this;
    let sounds: string[] | undefined;
    while (!isAnswered() && Date.now() < deadline) {
      await rig.say(sound(LEAD_SECONDS));
      sounds ??= rig.sounds();
      await rig.say(sound("wake", "time"));
      await until(isAnswered, () => "an intent", 4).catch(() => {});
    }
    await delay(500);
    return sounds ?? [];
  }
}
