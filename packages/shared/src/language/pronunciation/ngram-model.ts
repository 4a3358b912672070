/** Stands before the first token of a sequence, and after its last. */
export const BOUNDARY = 0;

const ORDER = 7;
/** What is taken off a count of 1, 2 and more, and given to the shorter history. */
const DISCOUNTS = [0, 0.75, 1.2, 1.6];

/** All places in the text that follow one history. */
interface Context {
  /** The places, by the token that stands before the history. */
  longer: Map<number, number[] | Context>;
  counts: Map<number, number>;
  total: number;
  spare: number;
}

/** An interpolated Kneser-Ney model. A history is counted only when it is first asked about, so there is no training. */
export class NgramModel {
  private readonly root: Context;

  /** `text` holds the sequences, with a BOUNDARY before, between and after them. */
  constructor(private readonly text: ArrayLike<number>) {
    this.root = this.count(
      Array.from({ length: text.length - 1 }, (_, index) => index + 1),
      0,
    );
  }

  /** The probabilities of the tokens that may follow a history, which begins with a BOUNDARY. */
  after(history: readonly number[]): (token: number) => number {
    const contexts = [this.root];
    for (let depth = 1; depth < ORDER && depth <= history.length; depth++) {
      const { longer } = contexts[depth - 1];
      const token = history[history.length - depth];
      const found = longer.get(token);
      if (!found) break;
      contexts.push(Array.isArray(found) ? this.count(found, depth, token === BOUNDARY) : found);
      longer.set(token, contexts[depth]);
    }
    return (token) =>
      contexts.reduce((shorter, { counts, total, spare }) => {
        const count = counts.get(token) ?? 0;
        return (count - DISCOUNTS[Math.min(count, 3)] + spare * shorter) / total;
      }, 1 / this.root.counts.size);
  }

  private count(places: number[], depth: number, isAtStart = false): Context {
    const longer = new Map<number, number[]>();
    const isLongest = isAtStart || depth === ORDER - 1;
    for (const place of places) {
      const before = isLongest ? BOUNDARY : this.text[place - depth - 1];
      if (!longer.get(before)?.push(place)) longer.set(before, [place]);
    }
    // A shorter history counts in how many longer ones a token was seen, not how often.
    const counts = new Map<number, number>();
    for (const group of longer.values()) {
      const tokens = group.map((place) => this.text[place]);
      for (const token of isLongest ? tokens : new Set(tokens)) counts.set(token, (counts.get(token) ?? 0) + 1);
    }
    const [total, spare] = [...counts.values()].reduce(
      ([sum, taken], count) => [sum + count, taken + DISCOUNTS[Math.min(count, 3)]],
      [0, 0],
    );
    return { longer: isLongest ? new Map() : longer, counts, total, spare };
  }
}
