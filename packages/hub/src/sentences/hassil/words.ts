import { InputError, type Place } from "#shared/base/errors";
import { literal } from "../builders.js";
import type { Affixes } from "../lists.js";
import { choice, type Expression, NOTHING, optional, sequence } from "../syntax.js";
import type { Template } from "./template.js";

/** Valid hassil that Earshot cannot express. It is skipped, and is not a fault. */
export class Inexpressible extends InputError {
  constructor(
    cause: string,
    readonly fix = "Spell it out",
  ) {
    super(cause);
  }
}

export interface Scope {
  place: Place;
  /** The body of a rule, or why there is none. */
  rule(name: string): Template | Inexpressible;
  list(reference: string, affixes: Affixes): Expression;
  /** Told of an alternative that is left out, while others are kept. */
  onSkipped(reason: Inexpressible): void;
}

/** A template whose rules are filled in. */
type Part =
  | { kind: "text"; text: string }
  | { kind: "list"; name: string }
  | { kind: "refusal"; reason: Inexpressible }
  | { kind: "sequence" | "choice" | "permutation"; parts: Part[] };

const MOST_PERMUTED = 5;
/** Limits expansion, because rules that each use another rule twice grow exponentially. */
const MOST_PARTS = 200_000;

/** Stands for a list, among the characters at the edge of a part. */
const LIST = "{}";
const PREFIX = /[\p{L}\p{N}]$/u;
const SUFFIX = /^[\p{L}\p{N}'’]/u;

/** Converts a hassil template, whose parts can be pieces of a word, into an expression over whole words. */
export function toExpression(template: Template, scope: Scope): Expression {
  let count = 0;

  function withoutRules(part: Template, underWay: string[]): Part {
    if (++count > MOST_PARTS || underWay.length > 50) throw new Inexpressible("its rules make it too large");
    if ("parts" in part) return { ...part, parts: part.parts.map((each) => withoutRules(each, underWay)) };
    if (part.kind === "text") return part;
    const { kind, name } = part;
    if (kind === "list") return { kind, name };
    const body = underWay.includes(name) ? new Inexpressible(`the rule <${name}> contains itself`) : scope.rule(name);
    return body instanceof Inexpressible ? { kind: "refusal", reason: body } : withoutRules(body, [...underWay, name]);
  }

  function convert(part: Part): Expression {
    if (++count > MOST_PARTS) throw new Inexpressible("it is too large");
    if (part.kind === "refusal") throw part.reason;
    if (part.kind === "text") return wordsOf(part.text, scope.place);
    if (part.kind === "list") return scope.list(part.name, {});
    if (part.kind === "sequence") return sequence(touching(flattened(part.parts)).map(joined));
    if (part.kind === "choice") return anyOf(part.parts);
    if (part.parts.length > MOST_PERMUTED) throw new Inexpressible(`it permutes over ${MOST_PERMUTED} parts`);
    return choice(orders(part.parts.map(convert)).map(sequence));
  }

  /** Parts that make one word, as in "lamp[s]", are spelt out, one choice at a time. */
  function joined(parts: Part[]): Expression {
    if (parts.length === 1) return convert(parts[0]);
    const index = parts.findIndex(({ kind }) => kind === "choice");
    const first = parts[index];
    if (first?.kind === "choice")
      return anyOf(first.parts.map((option) => ({ kind: "sequence", parts: parts.with(index, option) })));
    // Only lists are left, and the letters that touch them.
    const textAt = (at: number): string | undefined => (parts[at]?.kind === "text" ? parts[at].text : undefined);
    return sequence(
      parts.flatMap((part, at) =>
        part.kind === "list"
          ? scope.list(part.name, { prefix: at === 1 ? textAt(0) : undefined, suffix: textAt(at + 1) })
          : [],
      ),
    );
  }

  /** Leaves out the inexpressible alternatives. Throws if none is left. */
  function anyOf(options: Part[]): Expression {
    const refusals: Inexpressible[] = [];
    const heard = options.flatMap((option) => {
      try {
        return [convert(option)];
      } catch (error) {
        if (!(error instanceof Inexpressible) || count > MOST_PARTS) throw error;
        refusals.push(error);
        return [];
      }
    });
    if (heard.length === 0) throw refusals[0];
    for (const refusal of refusals) scope.onSkipped(refusal);
    return choice(heard);
  }

  return convert(withoutRules(template, []));
}

export function wordsOf(text: string, place: Place): Expression {
  // The sign is said after a number. Typed on its own, it is dropped as punctuation.
  if (text === "°") return optional({ kind: "word", heard: [text], written: text, place });
  return literal(text, place) ?? NOTHING;
}

/** The parts of nested sequences in a row, with the pieces of text that touch made one. */
function flattened(parts: Part[], row: Part[] = []): Part[] {
  for (const part of parts) {
    const last = row.at(-1);
    if (part.kind === "sequence") flattened(part.parts, row);
    else if (part.kind === "text" && last?.kind === "text" && /^\S+$/.test(last.text + part.text))
      row[row.length - 1] = { kind: "text", text: last.text + part.text };
    else if (part.kind !== "text" || part.text !== "") row.push(part);
  }
  return row;
}

/** Splits a row wherever no word can run on from one part into the next. */
function touching(parts: Part[]): Part[][] {
  const runs: Part[][] = [];
  for (const [index, part] of parts.entries()) {
    const [before, after] = [edgesOf(parts.slice(0, index), -1), edgesOf(parts.slice(index), 0)];
    if (before.some((left) => after.some((right) => runsOn(left, right)))) runs[runs.length - 1].push(part);
    else runs.push([part]);
  }
  return runs.filter(([first, second]) => second || first.kind !== "text" || first.text.trim());
}

function runsOn(left: string, right: string): boolean {
  if (left === LIST) return SUFFIX.test(right);
  return right === LIST ? PREFIX.test(left) : /^\S\S/u.test(left + right);
}

/** The characters that a row can begin (0) or end (-1) with. "" is among them if it can be empty. */
function edgesOf(row: Part[], side: 0 | -1): string[] {
  const edges = new Set([""]);
  for (const part of side === 0 ? row : row.toReversed()) {
    if (!edges.delete("")) break;
    if (part.kind === "text") edges.add([...part.text].at(side) ?? "");
    else if (part.kind === "list") edges.add(LIST);
    else if (part.kind === "refusal" || part.kind === "permutation") edges.add(" ");
    else {
      const rows = part.kind === "choice" ? part.parts.map((option) => [option]) : [part.parts];
      for (const edge of rows.flatMap((each) => edgesOf(each, side))) edges.add(edge);
    }
  }
  return [...edges];
}

function orders<Item>(items: Item[]): Item[][] {
  if (items.length < 2) return [items];
  return items.flatMap((item, index) => orders(items.toSpliced(index, 1)).map((rest) => [item, ...rest]));
}
