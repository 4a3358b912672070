import { join } from "node:path";
import { joinSamples, SAMPLE_RATE } from "#shared/audio/pcm";
import { earshot, folderWith } from "../../test/support/processes.js";
import type { Clip, Corpus } from "../support/corpus.js";
import { DEBIAN_MODEL, timed, writeClips } from "../support/decoders.js";
import { padded, withNoise } from "../support/noise.js";
import { pitchOf } from "../support/pitch.js";
import { type Panel, type Series, ticks } from "../support/plot.js";
import { percent, progress, type Row, shares } from "../support/report.js";

const PHRASES = ["computer", "smart mirror"];
/** Most men speak below this pitch, and most women above it. */
const DIVIDING_HERTZ = 165;

interface Wake {
  seconds: number;
  confidence: number;
}

/** Clips played one after the other, and the time at which each ends. */
interface Stream {
  file: string;
  ends: number[];
}

export function noisyWakeClips(clips: Clip[], noise: Int16Array, decibels?: number): Int16Array[] {
  return clips.map(({ samples }, index) => withNoise(padded(samples, 0.75), noise, decibels, index));
}

export async function measureWake(corpus: Corpus): Promise<{ rows: Row[]; panel: Panel }> {
  const [talkClips, noise] = [corpus.talk(), corpus.noise()];
  const talk = streamOf(talkClips.map(({ samples }) => samples));
  const hours = (talk.ends.at(-1) ?? 0) / 3600;
  const rows: Row[] = [];
  const series: Series[] = [];
  for (const phrase of PHRASES) {
    const clips = corpus.wakeClips(phrase);
    const spoken = streamOf(noisyWakeClips(clips, noise, 10));
    const onBoth = (spot: (stream: Stream) => Promise<Wake[]>): Promise<Wake[][]> =>
      Promise.all([spoken, talk].map(spot));
    const missed = (wakes: Wake[]): boolean[] => countsIn(spoken, wakes).map((count) => count === 0);
    const falseWakes = (wakes: Wake[]): string => {
      const heldOut = countsIn(talk, wakes).reduce(
        (sum, count, index) => sum + (talkClips[index].isHeldOut ? count : 0),
        0,
      );
      return `${(wakes.length / hours).toFixed(1)} an hour: ${wakes.length} in ${Math.round(hours * 60)} min, ${heldOut} held out`;
    };
    progress(`Wake word "${phrase}"`);
    const own = await onBoth((stream) => waitWake(stream, phrase));
    const eager = await onBoth((stream) => waitWake(stream, phrase, ["--sensitivity", "1"]));
    progress(`Wake word "${phrase}": PocketSphinx`);
    const peer = await onBoth((stream) => pocketSphinxWakes(stream, phrase));
    const isHigh = clips.map(({ samples }) => pitchOf(samples) > DIVIDING_HERTZ);
    const ofGroup = (high: boolean): Row => {
      const members = <T>(all: T[]): T[] => all.filter((_, index) => isHigh[index] === high);
      const [earshot, other] = [own, peer].map(([wakes]) => shares(members(clips), members(missed(wakes))));
      return { what: `… of ${members(clips).length} ${high ? "high" : "low"} voices`, earshot, peer: other };
    };
    rows.push(
      {
        what: `"${phrase}" missed at 10 dB, of ${clips.length}`,
        target: "at most 10 %",
        earshot: shares(clips, missed(own[0])),
        peer: shares(clips, missed(peer[0])),
      },
      ofGroup(false),
      ofGroup(true),
      { what: "… false wakes in talk", target: "3 an hour", earshot: falseWakes(own[1]), peer: falseWakes(peer[1]) },
    );
    const point = ([meant, unmeant]: Wake[][]): [number, number] => [unmeant.length / hours, percent(missed(meant))];
    const above = (threshold: number): Wake[][] =>
      eager.map((wakes) => wakes.filter(({ confidence }) => confidence >= threshold));
    series.push({
      name: `"${phrase}"`,
      points: Array.from({ length: 98 }, (_, step) => point(above(0.99 - step / 100))),
      marks: [point(own)],
    });
  }
  const x = { label: "False wakes an hour", ticks: ticks(0, 5, 10, 15, 20) };
  return {
    rows,
    panel: {
      title: "Wake words at 10 dB (dot: default sensitivity)",
      x,
      y: { label: "Missed, %", ticks: ticks(0, 10, 20, 30, 40) },
      series,
    },
  };
}

function streamOf(clips: Int16Array[]): Stream {
  const ends: number[] = [];
  for (const { length } of clips) ends.push((ends.at(-1) ?? 0) + length / SAMPLE_RATE);
  return { file: writeClips([joinSamples(clips)])[0], ends };
}

function countsIn({ ends }: Stream, wakes: Wake[]): number[] {
  return ends.map(
    (end, index) => wakes.filter(({ seconds }) => seconds > (ends[index - 1] ?? 0) && seconds <= end).length,
  );
}

async function waitWake({ file }: Stream, phrase: string, flags: string[] = []): Promise<Wake[]> {
  const { lines, code, stderr } = await earshot([
    "wait-wake",
    "--wake-word",
    phrase,
    "--audio-source",
    file,
    ...flags,
  ]).finish();
  if (code !== 0) throw new Error(stderr);
  return lines.map(({ detect_seconds, confidence }) => ({ seconds: detect_seconds, confidence }));
}

async function pocketSphinxWakes({ file }: Stream, phrase: string): Promise<Wake[]> {
  const model = [
    "-hmm",
    `${DEBIAN_MODEL}/en-us`,
    "-dict",
    `${DEBIAN_MODEL}/cmudict-en-us.dict`,
    "-logfn",
    join(folderWith(), "log"),
  ];
  const { program } = await timed("pocketsphinx_continuous", [
    ...model,
    "-infile",
    file,
    "-keyphrase",
    phrase,
    "-kws_threshold",
    "1e-10",
    "-time",
    "yes",
  ]);
  return [...program.stdout.matchAll(/ [\d.]+ ([\d.]+) [\d.]+$/gm)].map(([, end]) => ({
    seconds: Number(end),
    confidence: 1,
  }));
}
