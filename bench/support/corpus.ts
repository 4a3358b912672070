import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { decodeWav } from "#shared/audio/decode";
import { joinSamples, SAMPLE_RATE } from "#shared/audio/pcm";
import { EarshotError } from "#shared/base/errors";
import { packageFile } from "#shared/base/package-file";
import type { Intent } from "#shared/protocol/intent";
import { folderWith } from "../../test/support/processes.js";
import type { Surroundings } from "./room.js";
import { speakerGroups } from "./speakers.js";
import { cutToSpeech } from "./speech-end.js";

/** Weights and thresholds are fitted on about half of the speakers. The rest are held out. */
export interface Clip {
  samples: Int16Array;
  isHeldOut: boolean;
}

export interface Order extends Clip {
  intent: string;
  slots: Record<string, string>;
}

export interface HomeCommand extends Clip {
  text: string;
}

/** In seconds. Fitting also sees rooms that are worse than those of the method. */
const LONGEST_FITTING_ECHO = 1.15;

export const RECORDED_PHRASES = ["computer", "smart mirror", "alexa", "jarvis"];

/** The public recordings, laid out as docs/benchmarks.md describes. */
export class Corpus {
  readonly coffeeProfile: string;
  private allOrders?: Order[];
  private readonly surroundingsFor: Record<string, Surroundings> = {};

  constructor(readonly folder: string) {
    if (!existsSync(join(folder, "coffee/labels.jsonl")))
      throw new EarshotError(`${folder} is not a corpus folder: see docs/benchmarks.md.`);
    this.coffeeProfile = join(folder, "coffee/profile");
  }

  orders(limit?: number): Order[] {
    this.allOrders ??= bySpeaker(this.labelled<Order>("coffee", "labels.jsonl"));
    return this.allOrders.slice(0, limit);
  }

  homeCommands(language = "en"): HomeCommand[] {
    return this.labelled<HomeCommand>(`home/${language}`, "transcripts.jsonl");
  }

  /** The codes of the languages in which volunteers have read sentences. */
  languages(): string[] {
    return [
      ...new Set(this.labels<{ language: string }>("languages", "transcripts.jsonl").map(({ language }) => language)),
    ].sort();
  }

  readSentences(code: string, limit?: number): HomeCommand[] {
    const labels = this.labels<{ language: string; text: string }>("languages", "transcripts.jsonl").filter(
      ({ language }) => language === code,
    );
    if (labels.length === 0)
      throw new EarshotError(`The corpus has no "${code}". It has: ${this.languages().join(", ")}.`);
    return labels.slice(0, limit).map(({ file, text }, index) => ({
      text,
      samples: readAudio(join(this.folder, "languages", file)),
      isHeldOut: index % 2 === 1,
    }));
  }

  /** Some callers of "computer" are trained on. The weights for wake words have met no call of another phrase. */
  wakeClips(phrase: string, limit?: number): Clip[] {
    const fitted: string[] = JSON.parse(readFileSync(packageFile("training/fitting-callers.json"), "utf8"));
    const isHeldOut = (name: string): boolean => phrase !== "computer" || !fitted.includes(name);
    return this.clipsIn(`wake/${phrase.replace(" ", "-")}`, isHeldOut, limit);
  }

  /** The sentences that `training/wake_word` leaves out, one after the other: the first 20 of each 100. */
  spareSentences(): Int16Array {
    const sets = ["languages", "accents"].map((folder) =>
      this.labels<{ text: string }>(folder, "transcripts.jsonl")
        .filter(({ text }) => !/comput/i.test(text))
        .map(({ file }) => join(this.folder, folder, file))
        .sort((a, b) => (a.replaceAll("/", "\0") < b.replaceAll("/", "\0") ? -1 : 1)),
    );
    const files = sets.flatMap((set) => set.filter((_, index) => index % 100 < 20));
    return joinSamples(files.map((file) => cutToSpeech(readAudio(file)).speech));
  }

  talk(): Clip[] {
    return this.clipsIn("talk", (_, index) => index % 2 === 1);
  }

  /** The talk, cut without regard to its words into pieces of 1 to 3 s. */
  talkPieces(): Clip[] {
    return this.talk().flatMap(({ samples, isHeldOut }, file) => {
      const pieces: Clip[] = [];
      for (let start = 0; ; ) {
        const end = start + SAMPLE_RATE * (1 + (((file + pieces.length) * 8) % 21) / 10);
        if (end > samples.length) return pieces;
        pieces.push({ samples: samples.slice(start, end), isHeldOut });
        start = Math.round(end);
      }
    });
  }

  noise(): Int16Array {
    return readAudio(join(this.folder, "noise/kitchen.flac"));
  }

  /** Commands that a person spoke to a real device. */
  deviceCommands(): HomeCommand[] {
    return this.labelled<HomeCommand>("device", "transcripts.jsonl");
  }

  /** The two sets share no house, no talker and no noise. Songs may not be fitted on, so rain stands in for them. */
  surroundings(use: "measuring" | "fitting"): Surroundings {
    this.surroundingsFor[use] ??= this.readSurroundings(use);
    return this.surroundingsFor[use];
  }

  private readSurroundings(use: "measuring" | "fitting"): Surroundings {
    const isHeldOut = use === "measuring";
    const houses: string[] = JSON.parse(readFileSync(packageFile("training/fitting-houses.json"), "utf8"));
    const read = (...files: string[]): Int16Array =>
      joinSamples(files.map((file) => readAudio(join(this.folder, file))));
    const rooms = this.labels<{ rt60_seconds: number }>("rooms", "rooms.jsonl")
      .filter(({ file }) => houses.some((house) => file.startsWith(house)) !== isHeldOut)
      .filter(({ rt60_seconds }) => rt60_seconds >= 0.3 && rt60_seconds <= (isHeldOut ? 0.8 : LONGEST_FITTING_ECHO));
    const songs = readdirSync(join(this.folder, "measure-only")).filter((name) => name.startsWith("song-"));
    const talk = this.talk().filter((clip) => clip.isHeldOut === isHeldOut);
    return {
      rooms: rooms.map(({ file }) => read(`rooms/${file}`)),
      kitchen: isHeldOut ? this.noise() : read("noise/doing-the-dishes.opus"),
      music: isHeldOut ? read(...songs.sort().map((name) => `measure-only/${name}`)) : read("noise/rain.opus"),
      television: joinSamples(talk.map(({ samples }) => cutToSpeech(samples).speech)),
    };
  }

  private clipsIn(folder: string, isHeldOut: (name: string, index: number) => boolean, limit?: number): Clip[] {
    const names = readdirSync(join(this.folder, folder)).sort().slice(0, limit);
    return names.map((name, index) => ({
      samples: readAudio(join(this.folder, folder, name)),
      isHeldOut: isHeldOut(name, index),
    }));
  }

  private labelled<T extends Clip>(folder: string, labels: string): T[] {
    return this.labels<T>(folder, labels).map((label, index) => ({
      ...label,
      samples: readAudio(join(this.folder, folder, label.file)),
      isHeldOut: index % 2 === 1,
    }));
  }

  private labels<Label>(folder: string, name: string): (Label & { file: string })[] {
    const lines = readFileSync(join(this.folder, folder, name), "utf8")
      .trim()
      .split("\n");
    return lines.map((line) => JSON.parse(line));
  }
}

/** The speakers are not named. Every other group of like voices is held out. */
function bySpeaker<Kind extends Clip>(clips: Kind[]): Kind[] {
  const groups = speakerGroups(
    clips.map(({ samples }) => samples),
    20,
  );
  return clips.map((clip, index) => ({ ...clip, isHeldOut: groups[index] % 2 === 1 }));
}

function readAudio(file: string): Int16Array {
  const [program, ...args] = file.endsWith(".opus")
    ? ["opusdec", "--rate", String(SAMPLE_RATE), "--no-dither", "--force-wav", file, "-"]
    : ["sox", "-D", file, "-b", "16", "-t", "wav", "-"];
  return decodeWav(execFileSync(program, args, { maxBuffer: 1 << 28, stdio: ["ignore", "pipe", "ignore"] }));
}

export function heldOut<T extends Clip>(clips: T[]): T[] {
  return clips.filter(({ isHeldOut }) => isHeldOut);
}

export function forFitting<T extends Clip>(clips: T[]): T[] {
  return clips.filter(({ isHeldOut }) => !isHeldOut);
}

export function isRight({ intent, slots }: Order, heard: Intent | undefined): boolean {
  return (
    heard?.intent.name === intent && Object.entries(slots).every(([name, value]) => heard.slots[name] === value.trim())
  );
}

/** A profile in which each sentence is an intent of its own, named by its place in the list. */
export function profileOf(sentences: string[], language = "en"): string {
  return folderWith({
    "sentences.ini": sentences.map((text, index) => `[${index}]\n${text}\n`).join(""),
    "profile.yml": `language:\n  code: ${language}\n`,
  });
}

/** Twelve commands of one or two words, of which the first four have recordings. */
export function shortProfile(): string {
  return profileOf([
    ...RECORDED_PHRASES,
    "yes",
    "no",
    "stop",
    "next",
    "cancel",
    "lights on",
    "lights off",
    "good night",
  ]);
}
