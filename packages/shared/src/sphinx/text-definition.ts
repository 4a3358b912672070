import { ModelError } from "../base/errors.js";

const POSITIONS = "ibes";

interface Unit {
  /** The position in the word, the phone, and its left and right neighbours. */
  path: number[];
  isFiller: boolean;
  transitions: number;
  senones: number[];
}

/** Turns a text `mdef` into the binary form, which is the only one that SoundSwallower reads. */
export function binaryDefinition(text: string): Buffer {
  const count = (name: string): number => Number(new RegExp(`^(\\d+) ${name}\\b`, "m").exec(text)?.[1]);
  const rows = text
    .split("\n")
    .map((line) => line.trim().split(/\s+/))
    .filter((row) => row.at(-1) === "N" && !row[0].startsWith("#"));
  const phones = rows.filter((row) => row[1] === "-").map(([name]) => name);
  if (phones.length !== count("n_base") || phones.length === 0)
    throw new ModelError("its mdef is neither the binary nor the text form");
  const units = rows.map(([phone, left, right, position, kind, transitions, ...states]): Unit => {
    const path = [POSITIONS.indexOf(position), ...[phone, left, right].map((name) => phones.indexOf(name))];
    return {
      path,
      isFiller: kind === "filler",
      transitions: Number(transitions),
      senones: states.slice(0, -1).map(Number),
    };
  });
  const sequences = new Map<string, number>();
  for (const { senones } of units) sequences.set(senones.join(), sequences.get(senones.join()) ?? sequences.size);
  const tree = contextTree(units, phones.length);
  const states = units[0].senones.length;
  const names = Buffer.from(phones.map((name) => `${name}\0`).join(""));
  const ints = (...values: number[]): Buffer => Buffer.from(Int32Array.from(values).buffer);
  return Buffer.concat([
    Buffer.from("BMDF"),
    ints(
      1,
      4,
      0,
      phones.length,
      units.length,
      states,
      count("n_tied_ci_state"),
      count("n_tied_state"),
      count("n_tied_tmat"),
    ),
    ints(sequences.size, 3, tree.length, phones.indexOf("SIL")),
    names,
    Buffer.alloc(-names.length & 3),
    ...tree.map(({ key, children, target }) => ints(key | (children << 16), target)),
    ...units.flatMap(({ path, isFiller, transitions, senones }, index) => [
      ints(sequences.get(senones.join()) ?? 0, transitions),
      Buffer.from(index < phones.length ? [Number(isFiller), 0, 0, 0] : path),
    ]),
    ints(sequences.size * states),
    Buffer.from(Uint16Array.from([...sequences.keys()].flatMap((sequence) => sequence.split(",").map(Number))).buffer),
  ]);
}

/**
 * The tree that finds a unit by its context, in breadth-first order. A node's target is its first child, or a leaf's
 * unit.
 */
function contextTree(units: Unit[], phoneCount: number): { key: number; children: number; target: number }[] {
  const inContext = [...units.keys()].slice(phoneCount);
  const nodes = [...POSITIONS].map((_, key) => ({
    key,
    children: 0,
    target: -1,
    depth: 0,
    below: inContext.filter((unit) => units[unit].path[0] === key),
  }));
  for (const node of nodes) {
    const depth = node.depth + 1;
    const keys = depth < 4 ? new Set(node.below.map((unit) => units[unit].path[depth])) : [];
    node.target = depth < 4 ? nodes.length : node.below[0];
    for (const key of keys) {
      nodes.push({
        key,
        children: 0,
        target: -1,
        depth,
        below: node.below.filter((unit) => units[unit].path[depth] === key),
      });
      node.children++;
    }
  }
  return nodes;
}
