import type { Place } from "#shared/base/errors";
import { heardWords } from "#shared/language/words";
import { choice, type Expression, NOTHING, sequence } from "../syntax.js";

/**
 * Lets the user's skip words stand around a sentence and between its words, and Home Assistant's around it. The decoder
 * gets only the user's, and only around it: it has its own courtesy, and each further word is one more to mishear.
 */
export function withSkipWords(body: Expression, own: string[], stock: string[], place: Place): Expression {
  const anyOf = (phrases: string[], isTypedOnly: boolean): Expression[] => {
    const words = [...new Set(phrases)]
      .map((written) => ({ kind: "word" as const, heard: heardWords(written), written, isTypedOnly, place }))
      .filter(({ heard }) => heard.length > 0);
    return words.length > 0 ? [choice([NOTHING, ...words])] : [];
  };
  const gap = anyOf(own, true);
  const spaced = (part: Expression): Expression => {
    if (part.kind === "sequence") return { ...part, items: part.items.map(spaced) };
    return part.kind === "choice" ? { ...part, options: part.options.map(spaced) } : sequence([part, ...gap]);
  };
  const [typed, spoken] = [anyOf([...own, ...stock], true), anyOf(own, false)];
  return sequence([...typed, ...typed, ...spoken, spaced(body), ...spoken, ...typed, ...typed]);
}
