import { dirname } from "node:path";
import type { Settings } from "#shared/settings/schema";
import type { WeightedArc, WeightedGrammar } from "../../grammar.js";
import { JsgfImports } from "./jsgf-imports.js";
import { type Expansion, type JsgfGrammar, jsgfFault, parseJsgf, type Rule } from "./jsgf-syntax.js";

/** Keeps recursion within the call stack. */
const MOST_DEPTH = 1500;

export interface JsgfOptions {
  /** The rule to start at. By default, the first public one. */
  topRule?: string;
  /** Where imported grammars lie. By default, beside the file. */
  folder?: string;
}

/** Compiles JSGF, with the grammars that it imports, to a finite-state grammar. */
export function compileJsgf(
  file: string,
  text: string,
  settings: Settings,
  { topRule, folder = dirname(file) }: JsgfOptions = {},
): WeightedGrammar {
  const nestingLimit = settings["limits.template-nesting"];
  const first = parseJsgf(file, text, nestingLimit);
  const imports = new JsgfImports(first, folder, nestingLimit);
  const arcs: WeightedArc[] = [];
  const underWay = new Map<Rule, { entry: number; exit: number }>();
  let stateCount = 2;
  const link = (from: number, to: number, probability = 1, word?: string): unknown =>
    arcs.push({ from, to, probability, word });

  function follow(
    { name, line }: { name: string; line?: number },
    scope: JsgfGrammar,
    from: number,
    to: number,
    depth: number,
  ): void {
    const { grammar, rule } = imports.find(name, scope, line);
    const outer = underWay.get(rule);
    if (outer && outer.exit !== to)
      throw jsgfFault(
        scope.file,
        line,
        `<${rule.name}> contains itself before its end`,
        "Put it last, or repeat with * or +",
      );
    const entry = outer?.entry ?? stateCount++;
    link(from, entry);
    if (outer) return;
    underWay.set(rule, { entry, exit: to });
    connect(rule.body, grammar, entry, to, depth + 1);
    underWay.delete(rule);
  }

  function connect(part: Expansion, scope: JsgfGrammar, from: number, to: number, depth: number): void {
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
      follow(part, scope, from, to, depth);
    } else if (part.kind === "sequence") {
      const states = [from, ...part.items.slice(1).map(() => stateCount++), to];
      if (part.items.length === 0) link(from, to);
      for (const [index, item] of part.items.entries())
        connect(item, scope, states[index], states[index + 1], depth + 1);
    } else if (part.kind === "repeat") {
      const [entry, exit] = [stateCount++, stateCount++];
      link(from, entry);
      connect(part.item, scope, entry, exit, depth + 1);
      for (const onward of [entry, to]) link(exit, onward, 0.5);
    } else {
      const total = part.options.reduce((sum, [weight]) => sum + weight, 0);
      for (const [weight, option] of part.options.filter(([weight]) => weight > 0)) {
        link(from, stateCount, weight / total);
        connect(option, scope, stateCount++, to, depth + 1);
      }
    }
  }

  const name = topRule?.replace(/^<|>$/g, "") ?? [...first.rules].find(([, { isPublic }]) => isPublic)?.[0];
  if (name === undefined)
    throw jsgfFault(file, undefined, "there is no public rule", "Write one as: public <name> = words;");
  follow({ name }, first, 0, 1, 0);
  return { stateCount, start: 0, end: 1, arcs };
}
