import { InputError, type Place } from "#shared/base/errors";
import { literal } from "../builders.js";
import { choice, type Expression, NOTHING, sequence } from "../syntax.js";
import type { Template } from "./template.js";

/** Valid hassil that a closed grammar cannot express, such as a wildcard. It is skipped, and is not a fault. */
export class Inexpressible extends InputError {}

export interface Scope {
  place: Place;
  rule(name: string): Template;
  list(reference: string): Expression;
}

const MOST_SPELLINGS = 200;
const MOST_PERMUTED = 5;
/** Limits expansion, because rules that each use another rule twice grow exponentially. */
const MOST_PARTS = 200_000;

type Spelling = (string | Template)[];

/** Converts a hassil template, whose parts can be pieces of a word, into an expression over whole words. */
export function toExpression(template: Template, scope: Scope): Expression {
  let count = 0;

  function withoutRules(part: Template, underWay: string[]): Template {
    if (++count > MOST_PARTS || underWay.length > 50) throw new Inexpressible("its rules make it too large");
    if ("parts" in part) return { ...part, parts: part.parts.map((each) => withoutRules(each, underWay)) };
    if (part.kind !== "rule") return part;
    if (underWay.includes(part.name)) throw new InputError(`the rule <${part.name}> contains itself`);
    return withoutRules(scope.rule(part.name), [...underWay, part.name]);
  }

  function convert(part: Template): Expression {
    if (++count > MOST_PARTS) throw new Inexpressible("it is too large");
    if (part.kind === "text") return literal(part.text, scope.place) ?? NOTHING;
    if (!("parts" in part)) return scope.list(part.name);
    if (part.kind === "sequence") return sequence(touching(part.parts).map(joined));
    if (part.kind === "permutation") {
      if (part.parts.length > MOST_PERMUTED) throw new Inexpressible(`it permutes over ${MOST_PERMUTED} parts`);
      return choice(orders(part.parts).map((order) => sequence(order.map(convert))));
    }
    return choice(heardOf(part.parts, convert));
  }

  /** Parts with no space between them, as in "lamp[s]", are spelt out. */
  function joined(parts: Template[]): Expression {
    const all = parts.length > 1 ? spellings({ kind: "sequence", parts }) : undefined;
    if (!all) return sequence(parts.map(convert));
    const convertPiece = (piece: string | Template): Expression =>
      convert(typeof piece === "string" ? { kind: "text", text: piece } : piece);
    return choice(heardOf(all, (spelling) => sequence(spelling.map(convertPiece))));
  }

  return convert(withoutRules(template, []));
}

/** Converts alternatives, and leaves out the inexpressible ones. Throws if none is left. */
function heardOf<Option>(options: Option[], convert: (option: Option) => Expression): Expression[] {
  let refusal: Inexpressible | undefined;
  const heard = options.flatMap((option) => {
    try {
      return [convert(option)];
    } catch (error) {
      if (!(error instanceof Inexpressible)) throw error;
      refusal = error;
      return [];
    }
  });
  if (refusal && heard.length === 0) throw refusal;
  return heard;
}

function touching(parts: Template[]): Template[][] {
  const runs: Template[][] = [[]];
  for (const part of parts) {
    if (part.kind === "text" && /^\s+$/.test(part.text)) runs.push([]);
    else runs[runs.length - 1].push(part);
  }
  return runs.filter((run) => run.length > 0);
}

/** Every way to write a template out. Undefined if there are more than MOST_SPELLINGS. */
function spellings(template: Template): Spelling[] | undefined {
  if (template.kind === "text") return [[template.text]];
  if (!("parts" in template) || template.kind === "permutation") return [[template]];
  let all: Spelling[] = template.kind === "choice" ? [] : [[]];
  for (const part of template.parts) {
    const own = spellings(part);
    if (!own) return undefined;
    all = template.kind === "choice" ? [...all, ...own] : all.flatMap((head) => own.map((tail) => glued(head, tail)));
    if (all.length > MOST_SPELLINGS) return undefined;
  }
  return all;
}

function glued(head: Spelling, tail: Spelling): Spelling {
  const [last, first] = [head.at(-1), tail[0]];
  return typeof last === "string" && typeof first === "string"
    ? [...head.slice(0, -1), last + first, ...tail.slice(1)]
    : [...head, ...tail];
}

function orders<Item>(items: Item[]): Item[][] {
  if (items.length < 2) return [items];
  return items.flatMap((item, index) => orders(items.toSpliced(index, 1)).map((rest) => [item, ...rest]));
}
