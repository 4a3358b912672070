import { ProfileError } from "#shared/base/errors";
import { contentLines } from "#shared/base/text-file";
import type { WeightedArc, WeightedGrammar } from "../../grammar.js";

/** Reads a Sphinx finite-state grammar. */
export function parseFsg(file: string, text: string): WeightedGrammar {
  const header: Record<string, number> = {};
  const arcs: WeightedArc[] = [];
  const fail = (cause: string, line?: number): never => {
    throw new ProfileError([
      {
        file,
        line,
        cause,
        fix: "Give NUM_STATES, START_STATE and FINAL_STATE, then lines of TRANSITION from to probability word",
      },
    ]);
  };
  for (const { text: content, line } of contentLines(file, text)) {
    const [, key, value] = /^(N|S|F)(?:UM_STATES|TART_STATE|INAL_STATE)?\s+(\d+)$/.exec(content) ?? [];
    const [, from, to, odds, word] = /^T(?:RANSITION)?\s+(\d+)\s+(\d+)\s+(\S+)(?:\s+(\S+))?$/.exec(content) ?? [];
    const isArc = Math.max(Number(from), Number(to)) < header.N && Number(odds) > 0 && Number(odds) <= 1;
    if (key) header[key] = Number(value);
    else if (isArc)
      arcs.push({ from: Number(from), to: Number(to), probability: Number(odds), word: word?.toLowerCase() });
    else if (!/^FSG_(BEGIN|END)\b/.test(content))
      fail("this is no state count, state or transition within range", line);
  }
  if (!(Math.max(header.S, header.F) < header.N)) fail("the start or final state is missing or out of range");
  return { stateCount: header.N, start: header.S, end: header.F, arcs };
}
