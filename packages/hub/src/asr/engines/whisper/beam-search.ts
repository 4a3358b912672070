import type { Speech } from "../../utterance.js";
import { Alignment } from "./alignment.js";
import type { GrammarCursor, WordSpan } from "./grammar-cursor.js";
import { chainOf, type Decoding, type Prediction, type TokenNode } from "./network.js";
import { lettersOf } from "./spelling.js";
import type { Tokenizer } from "./tokenizer.js";

/** The beam widths for hypotheses inside the grammar and for free ones, which have left it. */
const [WIDTH, FREE_WIDTH] = [4, 2];
/** How many nats a hypothesis inside the grammar, or a free one, may fall behind the best before it is pruned. */
const [BEAM, FREE_BEAM] = [5, 2];
/** A token whose log probability is more than this far below zero is never tried. */
const TOKEN_CUTOFF = 12;
/** A hypothesis inside the grammar is pruned when it is this many nats behind the best free one. */
const GIVE_UP_GAP = 14;
/** A search for an N-best list has this in the place of the beams and of the tokens' cutoff, and never gives up. */
const LIST_BEAM = 16;

/** The cost of each word in a wildcard, in nats. Without it, a wildcard would take the listed words that follow it. */
export const FREE_WORD_COST = 2;

/** The last token of a text lies within this many frames of the end of the speech. */
const LAST_WORD_FRAMES = 55;
/** The penalty, in nats a frame, for speech that is left over when a text ends sooner than that. */
const OMISSION_COST = 0.1;
/** The cap on that penalty, since leftover speech may be noise. An adapted model is trusted more to find the end. */
const MOST_OMISSION_COST = { stock: 8, adapted: 1.5 };
/** No token of a free text accounts for more frames than these. */
const MOST_TOKEN_FRAMES = 40;
/**
 * The cap on the cost of the end token when other talk follows. A stock model would rather transcribe that talk too.
 */
const TALK_COST = { stock: 1, adapted: Number.POSITIVE_INFINITY };

/** A token of a text, with its log probability. */
export interface ScoredToken {
  token: number;
  score: number;
}

/** A finished hypothesis. Its last token is the end token. */
export interface Candidate {
  tokens: ScoredToken[];
  /** Covers all tokens but the end token. Punctuation is placed with the word before it. */
  alignment: Alignment;
  /** The log probability of all spellings that were found for it. */
  score: number;
  /** How many of its words are in wildcards. */
  freeWords?: number;
}

/** A finished hypothesis that is a sentence of the grammar. */
export interface Sentence extends Candidate {
  words: WordSpan[];
}

export interface SearchResult {
  /** The likeliest first. */
  sentences: Sentence[];
  /** The best hypothesis outside the grammar. Undefined if all of those were pruned. */
  free?: Candidate;
  /** All that were finished outside the grammar, the likeliest first. */
  freeTexts: Candidate[];
}

interface Hypothesis extends Candidate {
  node: TokenNode;
  /** The position in the grammar. Undefined once the text has left the grammar. */
  cursor?: GrammarCursor;
  /** The first bytes of a letter that the next token completes. */
  unfinished: string;
  key: string;
}

/** A grammar-constrained beam search. A second, free beam finds what Whisper would write without the grammar. */
export class BeamSearch {
  private readonly sentences = new Map<string, Sentence>();
  private free?: Candidate;
  /** A hypothesis that falls below this score cannot get onto the N-best list. */
  private leastListed = Number.NEGATIVE_INFINITY;
  private readonly freeTexts = new Map<string, Candidate>();
  /** The best score with which each hypothesis key has been expanded. */
  private readonly followed = new Map<string, number>();

  constructor(
    private readonly decoding: Decoding,
    private readonly tokenizer: Tokenizer,
    /** In frames from the start of the encoder's audio. */
    private readonly speech: Speech,
    private readonly nbest = 1,
  ) {}

  async run(opening: number[], cursor: GrammarCursor | undefined, mostTokens: number): Promise<SearchResult> {
    const node = chainOf(opening);
    const [first, idle] = await this.decoding.predict([node, node.parent ?? node]);
    const alignment = Alignment.within(this.speech, idle.attention);
    const prune = (all: Hypothesis[]): Hypothesis[] =>
      this.nbest > 1 ? this.pruneForList(all, !!cursor) : this.prune(all);
    let live = prune(
      this.extend({ node, tokens: [], score: 0, alignment, cursor, unfinished: "", key: "" }, first, false),
    );
    for (let length = 1; live.length > 0; length++) {
      const predictions = await this.decoding.predict(live.map(({ node }) => node));
      const longer = live.flatMap((hypothesis, row) =>
        this.extend(hypothesis, predictions[row], length === mostTokens),
      );
      live = prune(longer);
    }
    const freeTexts = [...this.freeTexts.values()].sort(byScore);
    return { sentences: [...this.sentences.values()].sort(byMerit), free: this.free, freeTexts };
  }

  private extend(hypothesis: Hypothesis, { logits, attention }: Prediction, mustEnd: boolean): Hypothesis[] {
    const { end } = this.tokenizer;
    const total = logTotal(logits, end);
    const cutoff = this.nbest > 1 ? Math.min(LIST_BEAM, hypothesis.score - this.leastListed) : TOKEN_CUTOFF;
    const likely = likelyTokens(logits, end, total - cutoff);
    const [moved, stayed] = [attention, new Float32Array(attention.length)].map((row) =>
      hypothesis.alignment.after(row),
    );
    const write = (token: number, score: number, alignment: Alignment): Candidate => ({
      tokens: [...hypothesis.tokens, { token, score }],
      score: hypothesis.score + score,
      alignment,
    });
    const unheard = this.speech.certain.end - hypothesis.alignment.progress - LAST_WORD_FRAMES;
    const repeats = unheard > 0 ? [] : this.repeatsAmong(likely, hypothesis);
    if (/[\p{L}\p{N}]/u.test(hypothesis.key)) {
      const odds = [end, ...repeats].reduce((sum, token) => sum + Math.exp(logits[token] - total), 0);
      this.finish(hypothesis, write(end, this.endScore(Math.log(odds), unheard), hypothesis.alignment));
    }
    const longer: Hypothesis[] = [];
    let [within, outside] = [0, 0];
    const freeWidth = Math.max(FREE_WIDTH, this.nbest);
    for (const token of mustEnd ? [] : likely) {
      if (outside >= freeWidth && (!hypothesis.cursor || within >= 3 * Math.max(WIDTH, this.nbest))) break;
      if (repeats.includes(token)) continue;
      const { text, unfinished } = wholeLetters(hypothesis.unfinished + this.tokenizer.bytes[token]);
      const cursor = hypothesis.cursor?.after(text, hypothesis.tokens.length);
      if (cursor) within++;
      else if (outside++ >= freeWidth) continue;
      const isPunctuation = !/[\p{L}\p{N}%°]/u.test(text);
      const key = (cursor?.key ?? hypothesis.key + text.toLowerCase().trim()) + unfinished + (isPunctuation ? "." : "");
      const written = write(token, logits[token] - total, isPunctuation ? stayed : moved);
      longer.push({
        ...written,
        node: { token, parent: hypothesis.node },
        cursor,
        unfinished,
        key,
        freeWords: cursor?.freeWords,
      });
    }
    return longer;
  }

  /**
   * The tokens that would start the sentence again. On short audio Whisper often does that, so they count as its end.
   */
  private repeatsAmong(likely: number[], { tokens }: Hypothesis): number[] {
    const textOf = (token: number | undefined): string => this.tokenizer.bytes[token ?? -1]?.toLowerCase() ?? "";
    if (!/[.?!%]$/.test(textOf(tokens.at(-1)?.token))) return [];
    return likely.slice(0, 20).filter((token) => textOf(token) === textOf(tokens[0].token));
  }

  private endScore(own: number, unheardFrames: number): number {
    const { training } = this.decoding.network;
    if (unheardFrames > 0) return own - Math.min(MOST_OMISSION_COST[training], OMISSION_COST * unheardFrames);
    const isAmidTalk = this.speech.end - this.speech.certain.end > LAST_WORD_FRAMES;
    return isAmidTalk ? Math.max(own, -TALK_COST[training]) : own;
  }

  private finish({ cursor, tokens, unfinished, key }: Hypothesis, candidate: Candidate): void {
    const words = unfinished === "" ? cursor?.sentence(tokens.length) : undefined;
    if (words) {
      const text = words.map(({ word }) => word).join(" ");
      this.sentences.set(
        text,
        merged(
          { ...candidate, words, freeWords: words.filter(({ isFree }) => isFree).length },
          this.sentences.get(text),
        ),
      );
    } else {
      // Penalise a free text with too few tokens for the speech: attention can place a lone word at the very end, which
      // hides the omission. Every model gets the stock cap, or such a fragment would prune all the sentences.
      const { start, end } = this.speech.certain;
      const uncovered = Math.max(0, end - start - LAST_WORD_FRAMES - MOST_TOKEN_FRAMES * tokens.length);
      const score = candidate.score - Math.min(MOST_OMISSION_COST.stock, OMISSION_COST * uncovered);
      if (!this.free || score > this.free.score) this.free = { ...candidate, score };
      const letters = lettersOf(key);
      if (score > (this.freeTexts.get(letters)?.score ?? Number.NEGATIVE_INFINITY))
        this.freeTexts.set(letters, { ...candidate, score });
    }
  }

  /**
   * Merges hypotheses that differ only in case or spelling, so that the beam holds different words.
   */
  private ranked(hypotheses: Hypothesis[]): Hypothesis[] {
    const byKey = new Map<string, Hypothesis>();
    for (const hypothesis of hypotheses) byKey.set(hypothesis.key, merged(hypothesis, byKey.get(hypothesis.key)));
    const isNew = ({ key, score }: Hypothesis): boolean => score > (this.followed.get(key) ?? Number.NEGATIVE_INFINITY);
    return [...byKey.values()].filter(isNew).sort(byScore);
  }

  /** Keeps what may yet be among the `nbest` sentences or, without a grammar, among as many free texts. */
  private pruneForList(hypotheses: Hypothesis[], hasGrammar: boolean): Hypothesis[] {
    const live = this.ranked(hypotheses.filter(({ cursor }) => cursor || !hasGrammar)).sort(byMerit);
    const finished = [...(hasGrammar ? this.sentences : this.freeTexts).values()].map(meritOf).sort((a, b) => b - a);
    const best = Math.max(...live.slice(0, 1).map(meritOf), ...finished.slice(0, 1));
    this.leastListed = Math.max(best - LIST_BEAM, finished[this.nbest - 1] ?? Number.NEGATIVE_INFINITY);
    // Texts that differ only in punctuation take up part of the width.
    const kept = live.filter((each) => meritOf(each) > this.leastListed).slice(0, 2 * this.nbest);
    for (const { key, score } of kept) this.followed.set(key, score);
    return kept;
  }

  private prune(hypotheses: Hypothesis[]): Hypothesis[] {
    const ranked = this.ranked(hypotheses);
    const [within, outside] = [ranked.filter(({ cursor }) => cursor), ranked.filter(({ cursor }) => !cursor)];
    const bestOf = (...candidates: (Candidate | undefined)[]): number =>
      Math.max(...candidates.map((candidate) => candidate?.score ?? Number.NEGATIVE_INFINITY));
    const [bestWithin, bestOutside] = [bestOf(within[0], ...this.sentences.values()), bestOf(outside[0], this.free)];
    const leastOutside = Math.max(bestWithin - FREE_BEAM, bestOutside - FREE_BEAM, bestOf(this.free));
    const fitting = within.toSorted(byMerit);
    const leastMerit = Math.max(...[...fitting.slice(0, 1), ...this.sentences.values()].map(meritOf)) - BEAM;
    const kept = [
      ...fitting.filter((each) => meritOf(each) > leastMerit && each.score > bestOutside - GIVE_UP_GAP).slice(0, WIDTH),
      ...outside.filter(({ score }) => score > leastOutside).slice(0, FREE_WIDTH),
    ];
    // A text that a wildcard keeps inside the grammar may yet turn out to be no sentence, and then it is the free text.
    const [likeliest] = within;
    if (likeliest?.freeWords && likeliest.score > leastOutside && !kept.includes(likeliest)) kept.push(likeliest);
    for (const { key, score } of kept) this.followed.set(key, score);
    return kept;
  }
}

function byScore(a: Candidate, b: Candidate): number {
  return b.score - a.score;
}

function meritOf({ score, freeWords = 0 }: Candidate): number {
  return score - FREE_WORD_COST * freeWords;
}

function byMerit(a: Candidate, b: Candidate): number {
  return meritOf(b) - meritOf(a);
}

/** The likelier of two hypotheses, with the sum of their probabilities. */
function merged<Kind extends Candidate>(one: Kind, other: Kind | undefined): Kind {
  if (!other) return one;
  const [better, worse] = one.score > other.score ? [one, other] : [other, one];
  return { ...better, score: better.score + Math.log1p(Math.exp(worse.score - better.score)) };
}

/** The log of the softmax's denominator, over the tokens of text and the end token. */
export function logTotal(logits: Float32Array, end: number): number {
  let [peak, sum] = [logits[end], 1];
  for (let token = 0; token < end; token++) {
    const above = logits[token] - peak;
    if (above > 0) [peak, sum] = [logits[token], sum * Math.exp(-above) + 1];
    else if (above > -TOKEN_CUTOFF) sum += Math.exp(above);
  }
  return peak + Math.log(sum);
}

/** The tokens of text that are worth trying, the likeliest first. */
function likelyTokens(logits: Float32Array, end: number, least: number): number[] {
  const likely: number[] = [];
  for (let token = 0; token < end; token++) if (logits[token] > least) likely.push(token);
  return likely.sort((a, b) => logits[b] - logits[a]);
}

/** Splits UTF-8 bytes into whole characters and an incomplete last one. */
function wholeLetters(bytes: string): { text: string; unfinished: string } {
  if (!/[\x80-\xff]/.test(bytes)) return { text: bytes, unfinished: "" };
  const unfinished = /([\xc2-\xdf]|[\xe0-\xef][\x80-\xbf]?|[\xf0-\xf4][\x80-\xbf]{0,2})$/.exec(bytes)?.[0] ?? "";
  return { text: Buffer.from(bytes.slice(0, bytes.length - unfinished.length), "latin1").toString(), unfinished };
}
