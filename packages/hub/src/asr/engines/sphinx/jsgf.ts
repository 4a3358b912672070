import { didYouMean } from "#shared/base/suggest";
import type { Settings } from "#shared/settings/schema";
import type { WeightedArc, WeightedGrammar } from "../../grammar.js";
import { type Expansion, jsgfFault, parseJsgf } from "./jsgf-syntax.js";

/** Keeps recursion within the call stack. */
const MOST_DEPTH = 1500;

/** Compiles JSGF to a finite-state grammar, starting at `topRule` or else at the first public rule. */
export function compileJsgf(file: string, text: string, settings: Settings, topRule?: string): WeightedGrammar {
  const rules = parseJsgf(file, text, settings["limits.template-nesting"]);
  const arcs: WeightedArc[] = [];
  const underWay = new Map<string, { entry: number; exit: number }>();
  let stateCount = 2;
  const link = (from: number, to: number, probability = 1, word?: string): unknown =>
    arcs.push({ from, to, probability, word });

  function follow(
    { name: written, line }: { name: string; line?: number },
    from: number,
    to: number,
    depth: number,
  ): void {
    const name = written.slice(written.lastIndexOf(".") + 1);
    const [rule, outer] = [rules.get(name), underWay.get(name)];
    if (!rule)
      throw jsgfFault(file, line, `there is no rule <${written}>`, `${didYouMean(name, rules.keys())}Define it`);
    if (outer && outer.exit !== to)
      throw jsgfFault(file, line, `<${name}> contains itself before its end`, "Put it last, or repeat with * or +");
    const entry = outer?.entry ?? stateCount++;
    link(from, entry);
    if (outer) return;
    underWay.set(name, { entry, exit: to });
    connect(rule.body, entry, to, depth + 1);
    underWay.delete(name);
  }

  function connect(part: Expansion, from: number, to: number, depth: number): void {
    const limit = settings["limits.graph-states"];
    if (arcs.length > limit || depth > MOST_DEPTH) {
      throw jsgfFault(
        file,
        undefined,
        `the grammar is too deep, or needs more than ${limit} states`,
        "Simplify it, or raise limits.graph-states",
      );
    }
    if (part.kind === "word") {
      link(from, to, 1, part.word);
    } else if (part.kind === "rule") {
      follow(part, from, to, depth);
    } else if (part.kind === "sequence") {
      const states = [from, ...part.items.slice(1).map(() => stateCount++), to];
      if (part.items.length === 0) link(from, to);
      for (const [index, item] of part.items.entries()) connect(item, states[index], states[index + 1], depth + 1);
    } else if (part.kind === "repeat") {
      const [entry, exit] = [stateCount++, stateCount++];
      link(from, entry);
      connect(part.item, entry, exit, depth + 1);
      for (const onward of [entry, to]) link(exit, onward, 0.5);
    } else {
      const total = part.options.reduce((sum, [weight]) => sum + weight, 0);
      for (const [weight, option] of part.options.filter(([weight]) => weight > 0)) {
        link(from, stateCount, weight / total);
        connect(option, stateCount++, to, depth + 1);
      }
    }
  }

  const name = topRule?.replace(/^<|>$/g, "") ?? [...rules].find(([, { isPublic }]) => isPublic)?.[0];
  if (name === undefined)
    throw jsgfFault(file, undefined, "there is no public rule", "Write one as: public <name> = words;");
  follow({ name }, 0, 1, 0);
  return { stateCount, start: 0, end: 1, arcs };
}
