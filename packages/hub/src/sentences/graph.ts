import { withoutAccents } from "#shared/language/words";
import { type Expression, type Mark, partsOf, type Wildcard, type Word } from "./syntax.js";

/** What passing an arc adds to the result. */
export type Step = Word | Wildcard | { kind: "open" } | { kind: "close"; mark: Mark };

export interface Arc {
  to: number;
  /** The word that is said on this arc, if any. */
  heard?: string;
  /** That word without its accents, if it has any. */
  plain?: string;
  step?: Step;
  isTypedOnly?: boolean;
  /** On an arc that passes over an optional part: the tags within that part. */
  omits?: readonly string[];
}

/** Every sentence ends in this state. */
export const END = 0;

/** What is heard on the arc of a wildcard. No word is spelled like it. */
export const WILDCARD = "*";

const OPEN: Step = { kind: "open" };

const knownTags = new WeakMap<Expression, readonly string[]>();

function tagsIn(expression: Expression): readonly string[] {
  if (expression.kind === "word") return [];
  const own = expression.kind === "marked" && expression.mark.tag !== undefined ? [expression.mark.tag] : [];
  const tags = knownTags.get(expression) ?? [...new Set([...own, ...partsOf(expression).flatMap(tagsIn)])];
  knownTags.set(expression, tags);
  return tags;
}

/**
 * All sentences as one acyclic transducer from heard words to steps.
 * The matcher and the decoder's grammar both derive from it, so they cannot disagree.
 */
export class SentenceGraph {
  /** The arcs that leave each state, in the order in which they were written. */
  readonly arcs: Arc[][] = [[]];
  /** The first state of each intent. */
  readonly starts = new Map<string, number>();
  /** The intents that lose to any other that fits. */
  readonly givingWay = new Set<string>();

  /** The states within a wildcard, after its first word. */
  readonly wildcards = new Map<number, Wildcard>();

  /** Whether each state lies within a tagged part. */
  readonly isInTag: boolean[] = [false];
  /** The words that the tagged parts of each intent are made of. */
  readonly taggedWords = new Map<string, Set<string>>();
  /** Whether each state lies between two words of one number. */
  readonly continuesNumber: boolean[] = [false];
  /** The states that can be reached from the end of a number without a word. */
  private readonly afterNumber = new Set<number>();
  private tagDepth = 0;
  private isInNumber = false;

  /** Adds an intent whose rules, slots and ranges are resolved. */
  addIntent(name: string, sentences: Expression): void {
    const start = this.addState();
    this.starts.set(name, start);
    this.connect(sentences, start, END);
    const words = new Set<string>();
    for (let state = start; state < this.arcs.length; state++) {
      if (this.isInTag[state]) for (const { heard } of this.arcs[state]) words.add(heard ?? "");
    }
    this.taggedWords.set(name, words);
  }

  private addState(): number {
    this.isInTag.push(this.tagDepth > 0);
    this.continuesNumber.push(this.isInNumber);
    return this.arcs.push([]) - 1;
  }

  private addEpsilon(from: number, arc: Arc): void {
    this.arcs[from].push(arc);
    if (this.afterNumber.has(from)) this.afterNumber.add(arc.to);
  }

  private connect(expression: Expression, from: number, to: number): void {
    switch (expression.kind) {
      case "word":
        if (expression.needsNumberBefore && !this.afterNumber.has(from)) return;
        this.chain(expression.heard.length, from, to, expression, (index, source, target) => {
          const step = index === expression.heard.length - 1 ? expression : undefined;
          const heard = expression.heard[index];
          const plain = /\P{ASCII}/u.test(heard) ? withoutAccents(heard) : undefined;
          this.arcs[source].push({ to: target, heard, plain, step, isTypedOnly: expression.isTypedOnly });
        });
        return;
      case "wildcard": {
        // The matcher stays in this state while it takes further free words.
        const within = this.addState();
        this.arcs[from].push({ to: within, heard: WILDCARD, step: expression });
        this.arcs[within].push({ to });
        this.wildcards.set(within, expression);
        return;
      }
      case "sequence":
        this.chain(expression.items.length, from, to, undefined, (index, source, target) => {
          this.connect(expression.items[index], source, target);
        });
        return;
      case "choice":
        for (const option of expression.options) {
          const isEmpty = option.kind === "sequence" && option.items.length === 0;
          if (isEmpty) this.addEpsilon(from, { to, omits: tagsIn(expression) });
          else this.connect(option, from, to);
        }
        return;
      case "marked": {
        const tags = expression.mark.tag === undefined ? 0 : 1;
        this.tagDepth += tags;
        const [opened, closing] = [this.addState(), this.addState()];
        this.addEpsilon(from, { to: opened, step: OPEN });
        if (expression.mark.isNumber) this.isInNumber = true;
        this.connect(expression.item, opened, closing);
        if (expression.mark.isNumber) {
          this.isInNumber = false;
          this.afterNumber.add(closing);
        }
        this.tagDepth -= tags;
        this.addEpsilon(closing, { to, step: { kind: "close", mark: expression.mark } });
        return;
      }
      default:
        throw new Error(`A ${expression.kind} must be resolved before it is compiled`);
    }
  }

  /** Joins two states by `length` links in a row, or by one epsilon arc if `length` is 0. */
  private chain(
    length: number,
    from: number,
    to: number,
    epsilonStep: Step | undefined,
    link: (index: number, from: number, to: number) => void,
  ): void {
    if (length === 0) this.addEpsilon(from, { to, step: epsilonStep });
    for (let index = 0, source = from; index < length; index++) {
      const target = index === length - 1 ? to : this.addState();
      link(index, source, target);
      source = target;
    }
  }
}
