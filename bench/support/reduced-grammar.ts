import { readFileSync } from "node:fs";
import { join } from "node:path";
import { folderWith } from "../../test/support/processes.js";
import type { Corpus, Order } from "./corpus.js";

/** Most of these have a neighbour in the grammar that sounds much the same. */
const REMOVED = ["small", "sixteen", "triple", "soy", "latte", "iced mocha", "house coffee"];

/** The coffee grammar without two sizes, a kind of shot, a milk and three drinks. */
export function reducedCoffeeProfile({ coffeeProfile }: Corpus): string {
  const read = (file: string): string => readFileSync(join(coffeeProfile, file), "utf8");
  const any = REMOVED.join("|");
  return folderWith({
    "sentences.ini": read("sentences.ini").replace(new RegExp(`(${any}) \\| | \\| (${any})(?=\\))`, "g"), ""),
    "slots/drink": read("slots/drink").replace(new RegExp(`^(${any})$`, "gm"), ""),
  });
}

export function namesRemovedValue({ slots }: Order): boolean {
  return Object.values(slots).some((value) => REMOVED.some((removed) => value.includes(removed)));
}
