import type { Fault } from "#shared/base/errors";
import type { Definitions, HassilDocument, Written } from "./document.js";
import { overStock } from "./stock.js";

/** Adds a notice for each of the document's rules and lists that no sentence leads to. */
export function reportUnused(document: HassilDocument, stock: Definitions | undefined, notices: Fault[]): void {
  const shared = stock ? overStock(document, stock) : document;
  const blocks = document.intents.flatMap((intent) => intent.blocks);
  // A definition is known by its place, which an extended list and an alias keep.
  const used = new Set<object>();
  for (const block of blocks) {
    const reached = new Set<Written>(block.sentences);
    for (const { text } of reached) {
      for (const [, opener, name] of text.matchAll(/(<|\{@?)([^>}:]*)/g)) {
        const kind = opener === "<" ? "rules" : "lists";
        const definition = block[kind].get(name.trim()) ?? shared[kind].get(name.trim());
        if (!definition) continue;
        used.add(definition.place);
        for (const each of "text" in definition ? [definition] : (definition.values ?? [])) reached.add(each);
      }
    }
  }
  const fix = "Use it in one of your sentences, or remove it. It does not change the built-in sentences";
  for (const { rules, lists } of [document, ...blocks]) {
    for (const [name, { place }] of rules)
      if (!used.has(place)) notices.push({ ...place, cause: `no sentence uses the rule <${name}>`, fix });
    for (const [name, { place }] of lists)
      if (!used.has(place)) notices.push({ ...place, cause: `no sentence uses the list {${name}}`, fix });
  }
}
