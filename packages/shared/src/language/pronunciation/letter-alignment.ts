import type { Entry } from "./dictionary.js";

/** Roughly how many dictionary entries are used for training, and the number of training rounds. */
const [SAMPLE_SIZE, ROUNDS] = [4000, 5];
/** Penalises giving one letter two phones, which training would otherwise favour. */
const PAIR_PENALTY = 0.05;

/** Aligns a word's phones with its letters. Each letter gets zero, one or two phones, as "x" gets "K S" in "box". */
export class LetterAligner {
  readonly letters: string[] = [];
  readonly phones: string[] = [""];
  private readonly letterNumbers = new Map<string, number>();
  private readonly phoneNumbers = new Map<string, number>();
  /** The probability of each unit, given its letter. */
  private probabilities: Float32Array;

  /** Learns by expectation maximisation. */
  constructor(entries: readonly Entry[]) {
    const number = (item: string, numbers: Map<string, number>, items: string[]): unknown =>
      numbers.has(item) || numbers.set(item, items.push(item) - 1);
    for (const [word, pronunciation] of entries) {
      for (const letter of word) number(letter, this.letterNumbers, this.letters);
      for (const phone of pronunciation.split(" ")) number(phone, this.phoneNumbers, this.phones);
    }
    const size = this.phones.length ** 2;
    this.probabilities = new Float32Array(this.letters.length * size).fill(1 / size);
    const seen = new Map<string, number>();
    const isRare = (word: string): boolean =>
      [...word]
        .map((letter) => seen.set(letter, (seen.get(letter) ?? 0) + 1).get(letter) ?? 0)
        .some((count) => count < 30);
    const stride = Math.ceil(entries.length / SAMPLE_SIZE);
    const sample = entries.filter(([word], index) => index % stride === 0 || (/[^a-z]/.test(word) && isRare(word)));
    for (let round = 0; round < ROUNDS; round++) {
      const counts = new Float32Array(this.probabilities.length).fill(1e-6);
      for (const entry of sample) this.countExpected(entry, counts);
      const totals = this.letters.map((_, letter) =>
        counts.subarray(letter * size, (letter + 1) * size).reduce((a, b) => a + b),
      );
      this.probabilities = counts.map((count, unit) => count / totals[Math.floor(unit / size)]);
    }
  }

  /** Decodes a unit: a number that encodes a letter and its phones. */
  describe(unit: number): { letter: string; phones: string[] } {
    const base = this.phones.length;
    const phones = [this.phones[Math.floor(unit / base) % base], this.phones[unit % base]].filter(Boolean);
    return { letter: this.letters[Math.floor(unit / base ** 2)], phones };
  }

  /** The likeliest unit for each letter. Undefined if the phones do not fit, as with an abbreviation. */
  align(entry: Entry): number[] | undefined {
    const { rows, width, unitAt, probabilityAt } = this.lattice(entry);
    const best = new Float64Array((rows + 1) * width);
    const taken = new Uint8Array(best.length);
    best[0] = 1;
    for (let row = 0; row < rows; row++) {
      for (let used = 0; used < width; used++) {
        for (let count = 0; count <= 2 && used + count < width && best[row * width + used] > 0; count++) {
          const [to, probability] = [
            (row + 1) * width + used + count,
            best[row * width + used] * probabilityAt(row, used, count),
          ];
          if (probability <= best[to]) continue;
          best[to] = probability;
          taken[to] = count;
        }
      }
    }
    if (!(best[best.length - 1] > 0.01 ** (rows + 1))) return undefined;
    const units: number[] = [];
    for (let row = rows - 1, used = width - 1; row >= 0; row--) {
      const count = taken[(row + 1) * width + used];
      used -= count;
      units.push(unitAt(row, used, count));
    }
    return units.reverse();
  }

  private lattice([word, pronunciation]: Entry): { rows: number; width: number } & Record<
    "unitAt" | "probabilityAt",
    (row: number, used: number, count: number) => number
  > {
    const base = this.phones.length;
    const letters = [...word].map((letter) => this.letterNumbers.get(letter) ?? 0);
    const phones = pronunciation.split(" ").map((phone) => this.phoneNumbers.get(phone) ?? 0);
    const unitAt = (row: number, used: number, count: number): number =>
      (letters[row] * base + (count > 0 ? phones[used] : 0)) * base + (count > 1 ? phones[used + 1] : 0);
    const probabilityAt = (row: number, used: number, count: number): number =>
      this.probabilities[unitAt(row, used, count)] * (count === 2 ? PAIR_PENALTY : 1);
    return { rows: letters.length, width: phones.length + 1, unitAt, probabilityAt };
  }

  private countExpected(entry: Entry, counts: Float32Array): void {
    const { rows, width, unitAt, probabilityAt } = this.lattice(entry);
    const [forward, backward] = [new Float64Array((rows + 1) * width), new Float64Array((rows + 1) * width)];
    const steps: [row: number, used: number, count: number][] = [];
    forward[0] = 1;
    for (let row = 0; row < rows; row++) {
      for (let used = 0; used < width; used++) {
        for (let count = 0; count <= 2 && used + count < width && forward[row * width + used] > 0; count++) {
          forward[(row + 1) * width + used + count] += forward[row * width + used] * probabilityAt(row, used, count);
          steps.push([row, used, count]);
        }
      }
    }
    if (forward[forward.length - 1] === 0) return;
    backward[backward.length - 1] = 1 / forward[forward.length - 1];
    for (const [row, used, count] of steps.reverse()) {
      const rest = probabilityAt(row, used, count) * backward[(row + 1) * width + used + count];
      backward[row * width + used] += rest;
      counts[unitAt(row, used, count)] += forward[row * width + used] * rest;
    }
  }
}
