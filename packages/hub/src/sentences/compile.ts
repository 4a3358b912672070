import type { Fault, Place } from "#shared/base/errors";
import type { Language } from "#shared/language/language";
import type { Settings } from "#shared/settings/schema";
import { SentenceGraph } from "./graph.js";
import { Resolver } from "./resolve.js";
import { choice, type SentenceSet } from "./syntax.js";

export interface CompileOptions {
  language: Language;
  settings: Settings;
  /** Which intents to compile. The rules of a disabled intent can still be used by the others. */
  isEnabled?: (intent: string) => boolean;
}

/** Compiles the valid sentences into a graph, and adds faults for the rest. Checks the size limit before building. */
export function compile(set: SentenceSet, options: CompileOptions, faults: Fault[]): SentenceGraph {
  const { language, settings, isEnabled = () => true } = options;
  const resolver = new Resolver(set, language, settings, faults);
  const intents = [...set.intents].flatMap(([name, { sentences, place }]) =>
    sentences.length > 0 && isEnabled(name) ? [{ name, place, ...resolver.resolve(choice(sentences), name) }] : [],
  );
  const graph = new SentenceGraph();
  const limit = settings["limits.graph-states"];
  if (intents.reduce((sum, { states }) => sum + states, 0) > limit) {
    const largest = intents.reduce((a, b) => (b.states > a.states ? b : a));
    faults.push(tooLarge(largest.name, largest.place, limit));
  } else {
    for (const { name, expression } of intents) {
      graph.addIntent(name, expression);
      if (set.intents.get(name)?.givesWay) graph.givingWay.add(name);
    }
  }
  return graph;
}

function tooLarge(intent: string, place: Place, limit: number): Fault {
  return {
    ...place,
    cause: `the sentences need more than ${limit} states, most of them for [${intent}]`,
    fix: "Use large slots and rules in fewer places, or raise limits.graph-states",
  };
}
