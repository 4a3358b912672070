import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { decodeWav } from "#shared/audio/decode";
import { SAMPLE_RATE } from "#shared/audio/pcm";
import { EarshotError } from "#shared/faults";
import type { Intent } from "#shared/intent";
import { folderWith } from "../../test/support/processes.js";

/** Weights and thresholds are fitted on every other recording. The rest are held out, and are what is reported. */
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

export const RECORDED_PHRASES = ["computer", "smart mirror", "alexa", "jarvis"];

/** The public recordings, laid out as docs/benchmarks.md describes. */
export class Corpus {
  readonly coffeeProfile: string;

  constructor(readonly folder: string) {
    if (!existsSync(join(folder, "coffee/labels.jsonl")))
      throw new EarshotError(`${folder} is not a corpus folder: see docs/benchmarks.md.`);
    this.coffeeProfile = join(folder, "coffee/profile");
  }

  orders(limit?: number): Order[] {
    return this.labelled<Order>("coffee", "labels.jsonl", limit);
  }

  homeCommands(language = "en"): HomeCommand[] {
    return this.labelled<HomeCommand>(`home/${language}`, "transcripts.jsonl");
  }

  wakeClips(phrase: string, limit?: number): Clip[] {
    return this.clipsIn(`wake/${phrase.replace(" ", "-")}`, limit);
  }

  talk(): Clip[] {
    return this.clipsIn("talk");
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

  private clipsIn(folder: string, limit?: number): Clip[] {
    const names = readdirSync(join(this.folder, folder)).sort().slice(0, limit);
    return names.map((name, index) => ({
      samples: readAudio(join(this.folder, folder, name)),
      isHeldOut: index % 2 === 1,
    }));
  }

  private labelled<T extends Clip>(folder: string, labels: string, limit?: number): T[] {
    const lines = readFileSync(join(this.folder, folder, labels), "utf8")
      .trim()
      .split("\n")
      .slice(0, limit);
    return lines.map((line, index) => {
      const label = JSON.parse(line);
      return { ...label, samples: readAudio(join(this.folder, folder, label.file)), isHeldOut: index % 2 === 1 };
    });
  }
}

function readAudio(file: string): Int16Array {
  return decodeWav(
    execFileSync("sox", [file, "-t", "wav", "-"], { maxBuffer: 1 << 28, stdio: ["ignore", "pipe", "ignore"] }),
  );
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
