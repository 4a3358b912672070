import { joinWords } from "#shared/language/words";
import { type HeardWord, type Hypothesis, heardText, type Transcript } from "#shared/protocol/transcript";

/** How far behind the result a rival is put that scored better, in nats. */
const TIE_BREAK = 0.01;
/** Stands for a confidence of 0, which has no log. */
const LEAST_CONFIDENCE = 1e-4;

export interface Alternative {
  text: string;
  likelihood: number;
}

export function textOf(steps: Hypothesis): string {
  return joinWords(steps.flatMap(({ word }) => word ?? []));
}

export function scoreOf(steps: Hypothesis): number {
  return steps.reduce((sum, { acoustic, language }) => sum + acoustic + language, 0);
}

/** Timed words with their scores, and a step for each pause between them. */
export function stepsOf(words: HeardWord[], scoreAt: (index: number) => number): Hypothesis {
  return words.flatMap(({ word, start, end }, index) => [
    ...(start > (words[index - 1]?.end ?? 0) ? [{ end: start, acoustic: 0, language: 0 }] : []),
    { word, end, acoustic: scoreAt(index), language: 0 },
  ]);
}

/** An engine that ranks nothing has just its result, scored by the confidence of each word. */
export function hypothesesOf({ hypotheses, words }: Transcript): Hypothesis[] {
  if (hypotheses || words.length === 0) return hypotheses ?? [];
  return [stepsOf(words, (index) => Math.log(Math.max(LEAST_CONFIDENCE, words[index].confidence)))];
}

/**
 * Adds the best `count` texts to a transcript. Of equal texts, the first is taken. The result stays first even if a
 * rival scores better, since it was chosen on more than these scores.
 */
export function withHypotheses(transcript: Transcript, found: Hypothesis[], count: number): Transcript {
  const byText = new Map<string, Hypothesis>();
  for (const steps of found) if (!byText.has(textOf(steps))) byText.set(textOf(steps), steps);
  const result = byText.get(heardText(transcript));
  if (!result || transcript.words.length === 0) return transcript;
  const rivals = [...byText.values()]
    .filter((steps) => steps !== result && textOf(steps) !== "")
    .sort((a, b) => scoreOf(b) - scoreOf(a))
    .slice(0, count - 1)
    .map((steps) => {
      const [lead, last] = [scoreOf(steps) - scoreOf(result) + TIE_BREAK, steps[steps.length - 1]];
      return lead > 0 ? steps.with(-1, { ...last, language: last.language - lead }) : steps;
    });
  return { ...transcript, hypotheses: [result, ...rivals] };
}

/** The best `count` ways to read pieces of speech that follow each other. */
export function joinedHypotheses(pieces: Transcript[], count: number): Hypothesis[] {
  const follow = (heads: Hypothesis[], tails: Hypothesis[]): Hypothesis[] =>
    heads
      .flatMap((head) => tails.map((tail) => [...head, ...tail]))
      .sort((a, b) => scoreOf(b) - scoreOf(a))
      .slice(0, count);
  return pieces
    .map(hypothesesOf)
    .filter((own) => own.length > 0)
    .reduce(follow, [[]]);
}

/**
 * The N-best list. The result has its confidence, and each rival less, as their scores say. The rivals together get no
 * more than the result leaves over.
 */
export function alternativesOf(transcript: Transcript, nbest: number): Alternative[] {
  const { confidence } = transcript;
  const all = hypothesesOf(transcript);
  const shares = all.map((steps) => confidence * Math.exp(scoreOf(steps) - scoreOf(all[0])));
  const ofRivals = shares.slice(1).reduce((sum, share) => sum + share, 0);
  const scale = ofRivals > 1 - confidence ? (1 - confidence) / ofRivals : 1;
  return all.slice(0, nbest).map((steps, rank) => ({
    text: textOf(steps),
    likelihood: rank === 0 ? confidence : Number((shares[rank] * scale).toPrecision(4)),
  }));
}
