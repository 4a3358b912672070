import { baseLanguage, languageFor } from "#shared/language/language";
import { heardWords, splitAtSpaces } from "#shared/language/words";
import type { PhraseCheck } from "../../transcriber.js";
import { logTotal } from "./beam-search.js";
import { chainOf, type Decoding, type TokenNode } from "./network.js";
import type { Tokenizer } from "./tokenizer.js";

/** A television's words may come first. The phrase is sought after up to this many tokens of them. */
const MOST_SKIPPED = 3;
/** In nats. A phrase that begins this well is not sought further on, and one that scores worse than the second is not there. */
const [FOUND, ABSENT] = [-1.5, -20];

/** The log probability that Whisper writes the phrase: left to itself, and after it has read the phrase as a prompt. */
export async function phraseScores(
  { phrase, language }: PhraseCheck,
  decoding: Decoding,
  tokenizer: Tokenizer,
): Promise<{ plain: number; prompted: number }> {
  const texts = [...new Set([...spellingsOf(phrase), ...(languageFor(language).model ? [] : asTyped(phrase))])];
  const spellings = texts.map((text) => tokenizer.encode(text));
  const roots = [[], tokenizer.encode(`${texts[0]}.`)].map((prompt) =>
    chainOf(tokenizer.opening(baseLanguage(language), prompt)),
  );
  const starts = await likeliestStarts(roots, spellings, decoding, tokenizer);
  const [plain, prompted] = await completed(starts, spellings, decoding, tokenizer);
  return { plain, prompted };
}

/** The log probability of the phrase if Whisper had to write something. On noise, that shows how rare its words are. */
export async function forcedScore(
  { phrase, language }: PhraseCheck,
  decoding: Decoding,
  tokenizer: Tokenizer,
): Promise<number> {
  const tokens = tokenizer.encode(spellingsOf(phrase)[0]);
  const nodes = [chainOf(tokenizer.opening(baseLanguage(language), []))];
  for (const token of tokens.slice(0, -1)) nodes.push({ token, parent: nodes.at(-1) });
  const predictions = await decoding.predict(nodes);
  const lastOfText = tokenizer.end - 1;
  return predictions.reduce((sum, { logits }, at) => sum + logits[tokens[at]] - logTotal(logits, lastOfText), 0);
}

/** As a name, as the start of a sentence and within one; and with a comma, as in "Hey, Jarvis". */
function spellingsOf(phrase: string): string[] {
  const words = heardWords(phrase);
  const capitals = words.map((word) => word[0].toUpperCase() + word.slice(1));
  const [first, ...rest] = capitals;
  const forms = [capitals, [first, ...words.slice(1)], words, [words[0], ...rest]];
  if (rest.length > 0) forms.push([`${first},`, ...rest], [`${first},`, ...words.slice(1)]);
  return [...new Set(forms.map((form) => ` ${form.join(" ")}`))];
}

/**
 * For languages on which the weights were not fitted. German has capitals within a phrase, and no space comes after
 * the Spanish "¡" or before Chinese.
 */
function asTyped(phrase: string): string[] {
  const typed = splitAtSpaces(phrase)
    .join(" ")
    .replace(/^./u, (first) => first.toUpperCase());
  return [` ${typed}`, typed];
}

/** A place at which the phrase may begin, with the log probability of each spelling's first token there. */
interface Start {
  node: TokenNode;
  scores: number[];
}

/** Lets Whisper write freely after each root, and finds the place where it comes closest to beginning the phrase. */
async function likeliestStarts(
  roots: TokenNode[],
  spellings: number[][],
  decoding: Decoding,
  { end }: Tokenizer,
): Promise<Start[]> {
  const best: Start[] = roots.map((node) => ({ node, scores: [Number.NEGATIVE_INFINITY] }));
  let live = roots.map((node, root) => ({ node, root }));
  for (let skipped = 0; skipped <= MOST_SKIPPED && live.length > 0; skipped++) {
    const predictions = await decoding.predict(live.map(({ node }) => node));
    live = live.flatMap(({ node, root }, row) => {
      const { logits } = predictions[row];
      const total = logTotal(logits, end);
      const scores = spellings.map(([first]) => logits[first] - total);
      if (Math.max(...scores) > Math.max(...best[root].scores)) best[root] = { node, scores };
      let token = end;
      for (let other = 0; other < end; other++) if (logits[other] > logits[token]) token = other;
      return token === end || Math.max(...scores) > FOUND ? [] : [{ node: { token, parent: node }, root }];
    });
  }
  return best;
}

/** The log probability of the whole phrase from each start, in one pass. */
async function completed(
  starts: Start[],
  spellings: number[][],
  decoding: Decoding,
  { end }: Tokenizer,
): Promise<number[]> {
  const steps: { node: TokenNode; next: number; add(score: number): void }[] = [];
  const totals = starts.map(({ node: start, scores }) => {
    const own = [...scores];
    for (const [index, tokens] of spellings.entries()) {
      if (scores[index] < Math.max(ABSENT, Math.max(...scores) - 3)) own[index] = Number.NEGATIVE_INFINITY;
      for (let at = 1, node = start; at < tokens.length && own[index] > ABSENT; at++) {
        const parent = node;
        const token = tokens[at - 1];
        node = steps.find((step) => step.node.parent === parent && step.node.token === token)?.node ?? {
          token,
          parent,
        };
        steps.push({ node, next: tokens[at], add: (score) => (own[index] += score) });
      }
    }
    return own;
  });
  const nodes = [...new Set(steps.map(({ node }) => node))];
  const predictions = nodes.length > 0 ? await decoding.predict(nodes) : [];
  for (const { node, next, add } of steps) {
    const { logits } = predictions[nodes.indexOf(node)];
    add(logits[next] - logTotal(logits, end));
  }
  return totals.map((own) => Math.max(ABSENT, Math.log(own.reduce((sum, score) => sum + Math.exp(score), 0))));
}
