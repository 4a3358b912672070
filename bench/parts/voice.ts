import { setTimeout as delay } from "node:timers/promises";
import { voiceFiles } from "#hub/tts/engines/piper/voices";
import { normalize } from "#hub/tts/text/normalize";
import { packageFile } from "#shared/base/package-file";
import { runProgram } from "#shared/base/program";
import { download } from "#shared/models/download";
import { topics } from "#shared/protocol/topics";
import { TestHouse } from "../../test/support/house.js";
import { earshot } from "../../test/support/processes.js";
import { quantile, type Row } from "../support/report.js";
import { footprint } from "../support/usage.js";

const VOICE = "en_US-ljspeech-medium";
/** No sentence occurs twice, so none comes from the hub's cache. */
const ONE_LINERS = [12, 17, 23, 28, 36].flatMap((n) => [
  `It is 7:${n} PM.`,
  `The living room is at ${n}.5 °C.`,
  `I set the kitchen light to ${n}%.`,
  `Your pizza timer has ${n} minutes left.`,
]);
const LONG_ONES = [11, 14, 19, 22, 27].map(
  (n) => `Today will be cloudy, with ${n}°. Rain is likely after ${n} minutes. Tomorrow brings sun, and ${n + 2}°.`,
);

/** From a request to speak to the first sound on its way to a satellite. PIPER_PYTHON names a Python with piper-tts. */
export async function measureVoice(): Promise<Row[]> {
  const files = voiceFiles(VOICE);
  for (const file of files) await download(file, { limitSeconds: 60 });
  const voice = files[1].path;
  const flags = ["-s", "text-to-speech.engine", "piper", "-s", "text-to-speech.voice", voice];
  const flite = await speakAll([], [ONE_LINERS]);
  const piper = await speakAll(flags, [ONE_LINERS, LONG_ONES]);
  const withoutEspeak = await speakAll(flags, [ONE_LINERS], { PATH: "" });
  const what = "Request to speak to the first sound, one line: median, 95th percentile";
  return [
    { what, target: "400 ms", earshot: piper.times[0], peer: await peerTimes(voice, ONE_LINERS) },
    { what: "… without espeak-ng", target: "400 ms", earshot: withoutEspeak.times[0] },
    { what: "… with Flite", earshot: flite.times[0] },
    { what: "… three sentences", earshot: piper.times[1], peer: await peerTimes(voice, LONG_ONES) },
    { what: "Memory that the Piper voice adds to the hub", earshot: `${piper.megabytes - flite.megabytes} MB` },
  ];
}

async function speakAll(
  flags: string[],
  sets: string[][],
  env?: NodeJS.ProcessEnv,
): Promise<{ times: string[]; megabytes: number }> {
  const house = await TestHouse.start(flags, env);
  const { bus } = house;
  const satellite = earshot(["satellite", "--broker", house.url, "--site", "den", "-a", "-"]);
  await bus.waitFor(topics.siteState("den"));
  // A hub has been running for a while when it is first asked.
  await delay(5000);
  const times: string[] = [];
  for (const texts of sets) {
    const delays: number[] = [];
    for (const text of texts) {
      bus.seen.length = 0;
      const start = performance.now();
      await bus.publish(topics.say, { text, siteId: "den" });
      await bus.waitFor(topics.sayFinished);
      delays.push(bus.on(topics.playBytes("den", "#"))[0].at - start);
    }
    times.push(summary(delays));
  }
  const megabytes = footprint(house.hub);
  for (const program of [satellite, house]) await program.stop();
  return { times, megabytes };
}

/** The peer is given the same words, and has no MQTT to pass. */
async function peerTimes(voice: string, texts: string[]): Promise<string | undefined> {
  const python = process.env.PIPER_PYTHON;
  if (!python) return undefined;
  const args = [packageFile("bench/peers/piper_first_sound.py"), voice, ...texts.map((text) => normalize(text, "en"))];
  const printed = await runProgram(python, args, { limitSeconds: 300 });
  return `Piper in Python: ${summary(printed.toString().trim().split("\n").map(Number))}`;
}

function summary(delays: number[]): string {
  return [0.5, 0.95].map((share) => `${Math.round(quantile(delays, share))} ms`).join(", ");
}
