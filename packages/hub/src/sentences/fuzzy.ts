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
interface Trail {
  dropped: number;
  kept: number;
  arc?: Arc;
  before?: Trail;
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
    let trails = closure(graph, new Map([[graph.starts.get(intent) ?? END, { dropped: 0, kept: 0 }]]));
    for (const [position, word] of words.entries()) {
      const isStopWord = stopWords.has(word);
      const mayDrop = !isVital[position] && (!tagged?.has(word) || language.articles.includes(word));
      const next = new Map<number, Trail>();
      for (const [state, before] of trails) {
        const { dropped, kept } = before;
        for (const arc of graph.arcs[state])
          if (arc.heard === word) offer(next, { dropped, kept: kept + 1, arc, before });
        if (mayDrop && (isStopWord || !graph.isInTag[state])) {
          offer(next, { dropped: dropped + Number(!isStopWord), kept, arc: { to: state, heard: word }, before });
        }
      }
      trails = closure(graph, next);
    }
    const end = trails.get(END);
    const confidence = end?.kept ? end.kept / (end.kept + end.dropped) : 0;
    if (end && confidence >= LEAST_CONFIDENCE && confidence > (best?.confidence ?? 0))
      best = { intent, arcs: arcsOf(end), confidence };
  }
  return best;
}

/** Keeps the path if it is the best one to its state so far. */
function offer(trails: Map<number, Trail>, trail: Trail & { arc: Arc }): boolean {
  const rival = trails.get(trail.arc.to);
  const isBetter =
    !rival || trail.dropped < rival.dropped || (trail.dropped === rival.dropped && trail.kept > rival.kept);
  if (isBetter) trails.set(trail.arc.to, trail);
  return isBetter;
}

/** The epsilon closure: adds the states that can be reached without a word. */
function closure(graph: SentenceGraph, trails: Map<number, Trail>): Map<number, Trail> {
  const queue = [...trails];
  for (const [state, before] of queue) {
    for (const arc of graph.arcs[state]) {
      const trail = arc.heard === undefined && { dropped: before.dropped, kept: before.kept, arc, before };
      if (trail && offer(trails, trail)) queue.push([arc.to, trail]);
    }
  }
  return trails;
}

function arcsOf(end: Trail): Arc[] {
  const arcs: Arc[] = [];
  for (let trail: Trail | undefined = end; trail?.arc; trail = trail.before) arcs.push(trail.arc);
  return arcs.reverse();
}
