import type { Lattice } from "./lattice.js";

/** A lattice in HTK's Standard Lattice Format, with the words on the links. `name` is that of the utterance. */
export function latticeToSlf({ nodes, links }: Lattice, name = "utterance"): string {
  const lines = [
    "VERSION=1.0",
    `UTTERANCE=${quoted(name)}`,
    "lmscale=1.0 wdpenalty=0.0",
    `start=0 end=${nodes.length - 1}`,
    `N=${nodes.length} L=${links.length}`,
    ...nodes.map(({ time }, index) => `I=${index} t=${time.toFixed(2)}`),
    ...links.map(({ from, to, word, acoustic, language, posterior }, index) => {
      const scores = `a=${acoustic.toFixed(4)} l=${language.toFixed(4)} p=${Number(posterior.toPrecision(6))}`;
      return `J=${index} S=${from} E=${to} W=${word === undefined ? "!NULL" : quoted(word)} ${scores}`;
    }),
  ];
  return `${lines.join("\n")}\n`;
}

/** Quotes only what needs it, because many readers just split a line at its spaces. */
function quoted(text: string): string {
  const oneLine = text.replace(/[\s\p{Cc}]/gu, " ");
  return /^'|^$|[ "\\#]/.test(oneLine) ? `"${oneLine.replace(/["\\]/g, "\\$&")}"` : oneLine;
}
