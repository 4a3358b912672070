/** The token that marks the start and the end of a sequence. */
export const BOUNDARY = 0;

const ORDER = 7;
/** The Kneser-Ney discounts for counts of 0, 1, 2, and 3 or more. The discounted mass goes to the shorter history. */
const DISCOUNTS = [0, 0.75, 1.2, 1.6];

/** The statistics of the tokens that follow one history. */
interface Context {
  /**
   * The histories that are one token longer, by that token. Each is a list of text positions until it is first needed.
   */
  longer: Map<number, number[] | Context>;
  counts: Map<number, number>;
  total: number;
  spare: number;
}

/** An interpolated Kneser-Ney n-gram model. Each history is counted on first use, so there is no training step. */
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
    // Below the highest order, use continuation counts: the number of distinct longer histories that a token follows.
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
