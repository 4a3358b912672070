import { type Candidate, logTotal } from "./beam-search.js";
import { chainOf, type Decoding, type TokenNode } from "./network.js";
import type { Tokenizer } from "./tokenizer.js";

/**
 * Rescores each token of the candidates after other opening tokens, in one decoder pass. A prompt helps with rare words
 * but also makes Whisper invent them, and scores without it expose that. Punctuation and the end token keep their
 * scores.
 */
export async function rescored(
  candidates: readonly Candidate[],
  opening: number[],
  decoding: Decoding,
  tokenizer: Tokenizer,
): Promise<number[][]> {
  const root = chainOf(opening);
  const children = new Map<TokenNode, TokenNode[]>();
  const childOf = (parent: TokenNode, token: number): TokenNode => {
    const known = children.get(parent) ?? [];
    const child = known.find((each) => each.token === token) ?? { token, parent };
    children.set(parent, known.includes(child) ? known : [...known, child]);
    return child;
  };
  const paths = candidates.map(({ tokens }) => {
    const path = [root];
    for (const { token } of tokens) path.push(childOf(path[path.length - 1], token));
    return path;
  });
  const wanted = [...children]
    .filter(([, next]) => next.some(({ token }) => tokenizer.isWord(token)))
    .map(([node]) => node);
  const predictions = wanted.length > 0 ? await decoding.predict(wanted) : [];
  const totals = predictions.map(({ logits }) => logTotal(logits, tokenizer.end));
  return candidates.map(({ tokens }, index) =>
    tokens.map(({ token, score }, at) => {
      const row = wanted.indexOf(paths[index][at]);
      return tokenizer.isWord(token) ? predictions[row].logits[token] - totals[row] : score;
    }),
  );
}
