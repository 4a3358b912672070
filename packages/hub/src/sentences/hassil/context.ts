import { conditionOf } from "../lists.js";
import { choice, type Expression, type ListUse, type ListValue, sequence } from "../syntax.js";
import type { HassilBlock } from "./document.js";
import { Inexpressible } from "./words.js";

/** Home Assistant gives these keys to the context of a {name}. */
const NAME_CONTEXT = ["domain", "device_class", "feature"];

/** Keeps the readings of a sentence in which a list's value gives each key of the context that the block requires. */
export function withContext(body: Expression, block: HassilBlock, lists: Map<string, ListValue[]>): Expression {
  /** The values of a list that have a key. */
  function valuesGiving(use: ListUse, key: string): ListUse | undefined {
    const all = lists.get(use.key);
    if (!all) return use.key === "name" && NAME_CONTEXT.includes(key) ? use : undefined;
    const values = all.filter(({ context }) => context && Object.hasOwn(context, key));
    if (values.length === 0) return undefined;
    lists.set(`${use.key} ${key}`, values);
    return { ...use, key: `${use.key} ${key}` };
  }

  function giving(part: Expression, key: string): Expression | undefined {
    if (part.kind === "list") return valuesGiving(part, key);
    let options: Expression[] = [];
    if (part.kind === "choice") options = part.options.flatMap((option) => giving(option, key) ?? []);
    if (part.kind === "sequence")
      options = part.items.flatMap((item, index) => {
        const giver = giving(item, key);
        return giver ? sequence(part.items.with(index, giver)) : [];
      });
    return options.length > 0 ? choice(options) : undefined;
  }

  const namesRoom = [block.requires, block.excludes].some(({ area = null }) => conditionOf(area).allowed);
  if (namesRoom && !giving(body, "area"))
    throw new Inexpressible("its context names an area, and sentences are the same in every room", "Use {area} in it");
  return Object.keys(block.requires).reduce((kept, key) => {
    // The room in which it is said gives the area.
    const narrowed = key === "area" && !namesRoom ? kept : giving(kept, key);
    if (narrowed) return narrowed;
    throw new Inexpressible(`nothing in it gives the context "${key}"`, `Remove "${key}" from requires_context`);
  }, body);
}
