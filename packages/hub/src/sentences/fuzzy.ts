import type { Language } from "#shared/language/language";
import { type Arc, END, type SentenceGraph } from "./graph.js";
import type { SentencePath } from "./match.js";

/** A match must keep at least this share of the words. Otherwise the text was about something else. */
const LEAST_CONFIDENCE = 0.5;

export interface FuzzyMatch extends SentencePath {
  /** The share of the words that were kept. Stop words do not count. */
  confidence: number;
}

export interface FuzzyRules {
  language: Language;
  stopWords: ReadonlySet<string>;
}

/** A path to a state: its last arc, and a backpointer to the path before that. */
interface Path {
  dropped: number;
  kept: number;
  arc?: Arc;
  before?: Path;
}

const numberWords = new WeakMap<Language, Set<string>>();

function isNumber(word: string, language: Language): boolean {
  if (!numberWords.has(language)) {
    const values = [...Array(101).keys(), 200, 1000, 1e6, 1e9];
    numberWords.set(
      language,
      new Set([language.minus, language.point, ...values.flatMap((value) => language.numberReadings(value).flat())]),
    );
  }
  return /\d/.test(word) || (numberWords.get(language)?.has(word) === true && !language.articles.includes(word));
}

/**
 * The sentence that is left after dropping the fewest words. It never drops a negation, a number, a word from
 * the middle of a slot, or a word that the intent's slots use: "dining room lamp" must not become "lamp".
 */
export function matchFuzzily(
  graph: SentenceGraph,
  words: string[],
  intents: string[],
  { language, stopWords }: FuzzyRules,
): FuzzyMatch | undefined {
  const isVital = words.map((word) => language.pivots.test(word) || isNumber(word, language));
  let best: FuzzyMatch | undefined;
  for (const intent of intents) {
    const tagged = graph.taggedWords.get(intent);
    let paths = epsilonClosure(graph, new Map([[graph.starts.get(intent) ?? END, { dropped: 0, kept: 0 }]]));
    for (const [position, word] of words.entries()) {
      const isStopWord = stopWords.has(word);
      const mayDrop = !isVital[position] && (!tagged?.has(word) || language.articles.includes(word));
      const next = new Map<number, Path>();
      for (const [state, before] of paths) {
        const { dropped, kept } = before;
        for (const arc of graph.arcs[state])
          if (arc.heard === word) offer(next, { dropped, kept: kept + 1, arc, before });
        if (mayDrop && (isStopWord || !graph.isInTag[state])) {
          offer(next, { dropped: dropped + Number(!isStopWord), kept, arc: { to: state, heard: word }, before });
        }
      }
      paths = epsilonClosure(graph, next);
    }
    const end = paths.get(END);
    const confidence = end?.kept ? end.kept / (end.kept + end.dropped) : 0;
    if (end && confidence >= LEAST_CONFIDENCE && confidence > (best?.confidence ?? 0))
      best = { intent, arcs: arcsOf(end), confidence };
  }
  return best;
}

/** Keeps the path if it is the best one to its state so far. */
function offer(paths: Map<number, Path>, path: Path & { arc: Arc }): boolean {
  const rival = paths.get(path.arc.to);
  const isBetter = !rival || path.dropped < rival.dropped || (path.dropped === rival.dropped && path.kept > rival.kept);
  if (isBetter) paths.set(path.arc.to, path);
  return isBetter;
}

/** The epsilon closure: adds the states that can be reached without a word. */
function epsilonClosure(graph: SentenceGraph, paths: Map<number, Path>): Map<number, Path> {
  const queue = [...paths];
  for (const [state, before] of queue) {
    for (const arc of graph.arcs[state]) {
      const path = arc.heard === undefined && { dropped: before.dropped, kept: before.kept, arc, before };
      if (path && offer(paths, path)) queue.push([arc.to, path]);
    }
  }
  return paths;
}

function arcsOf(end: Path): Arc[] {
  const arcs: Arc[] = [];
  for (let path: Path | undefined = end; path?.arc; path = path.before) arcs.push(path.arc);
  return arcs.reverse();
}
