import type { Expression, Mark, Word } from "./syntax.js";

/** What passing an arc adds to the result. */
export type Step = Word | { kind: "open" } | { kind: "close"; mark: Mark };

export interface Arc {
  to: number;
  /** The word that is said on this arc, if any. */
  heard?: string;
  step?: Step;
}

/** Every sentence ends in this state. */
export const END = 0;

const OPEN: Step = { kind: "open" };

/**
 * All sentences as one acyclic transducer from heard words to steps.
 * The matcher and the decoder's grammar both derive from it, so they cannot disagree.
 */
export class SentenceGraph {
  /** The arcs that leave each state, in the order in which they were written. */
  readonly arcs: Arc[][] = [[]];
  /** The first state of each intent. */
  readonly starts = new Map<string, number>();

  /** Adds an intent whose rules, slots and ranges are resolved. */
  addIntent(name: string, sentences: Expression): void {
    const start = this.addState();
    this.starts.set(name, start);
    this.connect(sentences, start, END);
  }

  private addState(): number {
    return this.arcs.push([]) - 1;
  }

  private connect(expression: Expression, from: number, to: number): void {
    switch (expression.kind) {
      case "word":
        this.chain(expression.heard.length, from, to, expression, (index, source, target) => {
          const step = index === expression.heard.length - 1 ? expression : undefined;
          this.arcs[source].push({ to: target, heard: expression.heard[index], step });
        });
        return;
      case "sequence":
        this.chain(expression.items.length, from, to, undefined, (index, source, target) => {
          this.connect(expression.items[index], source, target);
        });
        return;
      case "choice":
        for (const option of expression.options) this.connect(option, from, to);
        return;
      case "marked": {
        const [opened, closing] = [this.addState(), this.addState()];
        this.arcs[from].push({ to: opened, step: OPEN });
        this.connect(expression.item, opened, closing);
        this.arcs[closing].push({ to, step: { kind: "close", mark: expression.mark } });
        return;
      }
      default:
        throw new Error(`A ${expression.kind} must be resolved before it is compiled`);
    }
  }

  /** Joins two states by `length` links in a row, or by one silent arc if there are none. */
  private chain(
    length: number,
    from: number,
    to: number,
    silentStep: Step | undefined,
    link: (index: number, from: number, to: number) => void,
  ): void {
    if (length === 0) this.arcs[from].push({ to, step: silentStep });
    for (let index = 0, source = from; index < length; index++) {
      const target = index === length - 1 ? to : this.addState();
      link(index, source, target);
      source = target;
    }
  }
}
