import { setTimeout as delay } from "node:timers/promises";
import fc from "fast-check";
import { SAMPLE_RATE } from "#shared/audio/pcm";
import { sound } from "../../test/support/audio.js";
import { FaultRig, type Victim } from "../../test/support/fault-rig.js";
import { until } from "../../test/support/processes.js";
import { progress, type Row } from "../support/report.js";

const KILLS_EACH = 50;
const VICTIMS: Record<"aedes" | "mosquitto", Victim[]> = {
  aedes: ["hub", "recorder", "satellite"],
  mosquitto: ["broker", "hub", "worker", "recorder", "satellite"],
};
const [LIMIT_MS, LEAD_SECONDS] = [10_000, 1.2];

interface Trial {
  /** From the victim's return until the intent of the next command. */
  recoveryMs: number;
  intents: number;
  isLate: boolean;
  isLostInSilence: boolean;
}

/** Kills a part at a random moment between the wake word and the answer, at a microphone's pace. */
export async function measureKills(): Promise<Row[]> {
  const runs = await Promise.all((["aedes", "mosquitto"] as const).map(killOn));
  const trials = runs.flat();
  const count = (isMet: (trial: Trial) => boolean): string => String(trials.filter(isMet).length);
  const slowest = Math.max(...trials.map(({ recoveryMs }) => recoveryMs));
  return [
    {
      what: `${trials.length} kills: the next command works within 10 s`,
      target: "100",
      earshot: count(({ recoveryMs }) => recoveryMs <= LIMIT_MS),
    },
    { what: "… slowest, with the time to say it", earshot: `${(slowest / 1000).toFixed(1)} s` },
    {
      what: "… doubled, late",
      target: "0, 0",
      earshot: `${count(({ intents }) => intents > 1)}, ${count(({ isLate }) => isLate)}`,
    },
    { what: "… lost", earshot: count(({ intents }) => intents === 0) },
    {
      what: "… lost after the wake sound, without the error sound",
      target: "0",
      earshot: count(({ isLostInSilence }) => isLostInSilence),
    },
  ];
}

async function killOn(broker: keyof typeof VICTIMS): Promise<Trial[]> {
  const rig = await new FaultRig(broker).start();
  if (broker === "mosquitto") await rig.revive("worker");
  const moments = fc.sample(fc.noBias(fc.nat(1000)), { seed: broker.length, numRuns: KILLS_EACH });
  const trials: Trial[] = [];
  for (const [index, moment] of moments.entries()) {
    const victim = VICTIMS[broker][index % VICTIMS[broker].length];
    trials.push(await trial(rig, victim, moment / 1000));
    progress(`${broker}, ${victim} at ${moment}: ${JSON.stringify(trials[index])}, ${rig.sounds()}`);
  }
  await rig.stop();
  return trials;
}

async function trial(rig: FaultRig, victim: Victim, share: number): Promise<Trial> {
  const before = rig.intents.length;
  const named = (name: string): FaultRig["intents"] =>
    rig.intents.slice(before).filter(({ intent }) => intent.name === name);
  const [wake, command] = [sound(LEAD_SECONDS, "wake"), sound("lamp", 0.7)];
  rig.forgetSounds();
  const spoken = rig.say(sound(wake, command)).then(Date.now);
  await delay((1000 * (wake.length + share * command.length)) / SAMPLE_RATE);
  await rig.kill(victim);
  await rig.revive(victim);
  const returned = Date.now();
  const spokenAt = await spoken;
  // A person tries again until it works. Only the first try could be in a gap of reconnecting.
  let sounds: string[] | undefined;
  while (named("GetTime").length === 0 && Date.now() < returned + 3 * LIMIT_MS) {
    await rig.say(sound(LEAD_SECONDS));
    sounds ??= rig.sounds();
    await rig.say(sound("wake", "time"));
    await until(
      () => named("GetTime").length,
      () => "an intent",
      1.5,
    ).catch(() => {});
  }
  await delay(500);
  const intents = named("ChangeLightState");
  return {
    recoveryMs: Date.parse(named("GetTime")[0]?.timestamp) - returned || Number.POSITIVE_INFINITY,
    intents: Math.max(intents.length, named("GetTime").length > 1 ? 2 : 0),
    isLate: intents.some(({ timestamp }) => Date.parse(timestamp) > spokenAt + LIMIT_MS),
    isLostInSilence: intents.length === 0 && sounds?.[0] === "wake" && !sounds.includes("error"),
  };
}
