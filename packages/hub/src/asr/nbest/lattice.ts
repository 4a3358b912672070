import type { Hypothesis, Transcript } from "#shared/protocol/transcript";
import { hypothesesOf, scoreOf } from "./hypotheses.js";

/** A word, or a stretch without one. The scores are natural logs, and a path's score is the sum of both kinds. */
export interface LatticeLink {
  from: number;
  to: number;
  word?: string;
  acoustic: number;
  language: number;
  /** The share of all paths' probability that passes this link. */
  posterior: number;
}

/** A word graph. Each path runs from the first node to the last, and each link leads to a later node. */
export interface Lattice {
  nodes: { time: number }[];
  links: LatticeLink[];
}

interface Node {
  time: number;
  links: Link[];
}

interface Link extends Omit<LatticeLink, "from" | "to"> {
  to: Node;
}

/** The lattice whose paths are just the transcript's hypotheses, each with its own score. */
export function latticeOf(transcript: Transcript, audioSeconds: number): Lattice {
  const found = hypothesesOf(transcript);
  const hypotheses = found.length > 0 ? found : [[]];
  const end = Math.max(audioSeconds, ...hypotheses.flat().map((step) => step.end));
  const start = prefixTree(hypotheses.map((steps) => [...steps, { end, acoustic: 0, language: 0 }]));
  joinEndings(start, new Map());
  const nodes = [...afterTheirSuccessors(start, new Set())].reverse();
  const numbers = new Map(nodes.map((node, number) => [node, number]));
  return {
    nodes: nodes.map(({ time }) => ({ time })),
    links: nodes.flatMap(({ links }, from) => links.map((link) => ({ ...link, from, to: numbers.get(link.to) ?? 0 }))),
  };
}

/** A shared link has the acoustic score of the best hypothesis. What another differs by there goes to its first own link. */
function prefixTree(hypotheses: Hypothesis[]): Node {
  const start: Node = { time: 0, links: [] };
  const weights = hypotheses.map((steps) => Math.exp(scoreOf(steps) - scoreOf(hypotheses[0])));
  const total = weights.reduce((sum, weight) => sum + weight);
  for (const [rank, steps] of hypotheses.entries()) {
    let node = start;
    let owed = 0;
    for (const [index, step] of steps.entries()) {
      owed += step.acoustic;
      const isSame = ({ word, language, to }: Link): boolean =>
        word === step.word &&
        language === step.language &&
        to.time === step.end &&
        to.links.length > 0 === index < steps.length - 1;
      let link = node.links.find(isSame);
      if (!link) {
        link = {
          word: step.word,
          acoustic: owed,
          language: step.language,
          posterior: 0,
          to: { time: step.end, links: [] },
        };
        node.links.push(link);
      }
      owed -= link.acoustic;
      link.posterior += weights[rank] / total;
      node = link.to;
    }
  }
  return start;
}

/**
 * Joins the branches that end with the same words at the same times. What their acoustic scores differ by goes to the link
 * before. `known` has the nodes from which there is one way on.
 */
function joinEndings(node: Node, known: Map<string, Node>): string | undefined {
  const keys = node.links.map((link) => {
    const key = joinEndings(link.to, known);
    if (key === undefined) return undefined;
    const same = known.get(key) ?? link.to;
    known.set(key, same);
    for (let [own, kept] = [link.to, same]; own !== kept && own.links.length > 0; ) {
      link.acoustic += own.links[0].acoustic - kept.links[0].acoustic;
      [own, kept] = [own.links[0].to, kept.links[0].to];
    }
    if (same !== link.to && same.links.length > 0) same.links[0].posterior += link.posterior;
    link.to = same;
    return `${link.word ?? ""} ${link.language} ${key}`;
  });
  return keys.length > 1 || keys.includes(undefined) ? undefined : `${node.time} ${keys.join()}`;
}

function afterTheirSuccessors(node: Node, done: Set<Node>): Set<Node> {
  if (!done.has(node)) for (const { to } of node.links.toReversed()) afterTheirSuccessors(to, done);
  return done.add(node);
}
