import type { Fault, Place } from "#shared/base/errors";
import { didYouMean } from "#shared/base/suggest";
import type { Language } from "#shared/language/language";
import { verbalise } from "#shared/language/pronunciation/verbalise";
import type { Settings } from "#shared/settings/schema";
import { chooseFrom } from "./lists.js";
import { expandRange } from "./number-range.js";
import { type Reference, splitRuleName, targetOf } from "./references.js";
import { choice, type Expression, NOTHING, partsOf, type SentenceSet, type Word } from "./syntax.js";

/** An expression without rules, slots or ranges. Its parts are shared, so it stays small until it is compiled. */
export interface Resolved {
  expression: Expression;
  /** How many states it will take in the graph. */
  states: number;
  /** The depth of the expression tree. */
  height: number;
}

/** Keeps recursion within the call stack, whatever the limits are set to. */
const MAX_HEIGHT = 1500;
const FAULTY: Resolved = { expression: NOTHING, states: 0, height: 0 };

/** Replaces references by what they name, and reports those that are missing or circular. */
export class Resolver {
  private readonly done = new Map<string, Resolved>();
  private readonly underWay: string[] = [];
  private depth = 0;

  constructor(
    private readonly set: SentenceSet,
    private readonly language: Language,
    private readonly settings: Settings,
    private readonly faults: Fault[],
  ) {}

  resolve(expression: Expression, intent: string): Resolved {
    switch (expression.kind) {
      case "word":
        return this.word(expression);
      case "rule":
      case "slot":
        return this.follow(expression, intent);
      case "list":
        return this.once(JSON.stringify(expression), () =>
          this.resolve(chooseFrom(this.set.lists?.get(expression.key) ?? [], expression), ""),
        );
      case "wildcard":
        return { expression, states: 2, height: 1 };
      case "range":
        return this.range(expression);
      default:
        return this.combine(expression, intent);
    }
  }

  /** A name such as "PM2.5" matches as it is typed, and as it is said. */
  private word(word: Word): Resolved {
    const typed = word.heard.flatMap(this.language.split);
    const said = typed.flatMap((part) => verbalise(part, this.language));
    const readings = said.length === 0 || said.join() === typed.join() ? [typed] : [said, typed];
    const expression = choice(
      readings.map((heard) => ({ ...word, heard, isTypedOnly: word.isTypedOnly || heard !== readings[0] })),
    );
    return { expression, states: Math.max(1, readings.flat().length), height: 2 };
  }

  private combine(expression: Expression, intent: string): Resolved {
    this.depth++;
    const parts = partsOf(expression).map((part) => this.resolve(part, intent));
    this.depth--;
    const items = parts.map((part) => part.expression);
    const states = parts.reduce((sum, part) => sum + part.states, expression.kind === "marked" ? 2 : 1);
    const height = parts.reduce((highest, part) => Math.max(highest, part.height), 0) + 1;
    if (expression.kind === "marked") return { expression: { ...expression, item: items[0] }, states, height };
    if (expression.kind === "choice") return { expression: { kind: "choice", options: items }, states, height };
    return { expression: { kind: "sequence", items }, states, height };
  }

  private range(range: Extract<Expression, { kind: "range" }>): Resolved {
    const { least, most, step, place } = range;
    const limit = this.settings["limits.slot-values"];
    if (step > 1 && (most - least) / step >= limit) {
      return this.fault(place, `this range has more than ${limit} steps`, "Drop the step, or raise limits.slot-values");
    }
    return this.once(`${least}..${most},${step}`, () => this.resolve(expandRange(range, this.language), ""));
  }

  private follow(reference: Reference, intent: string): Resolved {
    const target = targetOf(reference, intent, this.set);
    // A missing slot was reported when the files were read.
    if (!target) return reference.kind === "rule" ? this.missingRule(reference, intent) : FAULTY;
    const { place } = reference;
    if (this.underWay.includes(target.label)) {
      const circle = [...this.underWay.slice(this.underWay.indexOf(target.label)), target.label].join(" -> ");
      return this.fault(place, `${target.label} contains itself (${circle})`, "Spell out the repeats");
    }
    const limit = this.settings["limits.template-nesting"];
    const tooDeep = (): Resolved =>
      this.fault(place, "rules and slots are nested too deep", "Flatten them, or raise limits.template-nesting");
    if (this.underWay.length >= limit || this.depth > MAX_HEIGHT / 2) return tooDeep();
    this.underWay.push(target.label);
    const resolved = this.once(target.key, () => this.resolve(target.body, target.intent));
    this.underWay.pop();
    return this.depth + resolved.height > MAX_HEIGHT ? tooDeep() : resolved;
  }

  private missingRule(reference: Reference, from: string): Resolved {
    const [, name] = splitRuleName(reference.name, from);
    const known = [...this.set.intents].flatMap(([owner, { rules }]) =>
      [...rules.keys()].map((rule) => (owner === from && name === reference.name ? rule : `${owner}.${rule}`)),
    );
    const elsewhere = known.find((rule) => rule.endsWith(`.${name}`));
    const hint = elsewhere ? `Write <${elsewhere}>, or define` : `${didYouMean(reference.name, known)}Define`;
    const fix = `${hint} it with a line "${name} = ..."`;
    return this.fault(reference.place, `there is no rule <${reference.name}>`, fix);
  }

  private once(key: string, compute: () => Resolved): Resolved {
    const resolved = this.done.get(key) ?? compute();
    this.done.set(key, resolved);
    return resolved;
  }

  private fault(place: Place, cause: string, fix: string): Resolved {
    this.faults.push({ ...place, cause, fix });
    return FAULTY;
  }
}
