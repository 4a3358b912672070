import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import { languageFor } from "#shared/language/language";
import { readLanguageData } from "#shared/language/language-files";
import { heardWords, joinWords } from "#shared/language/words";
import type { Entity, Intent } from "#shared/protocol/intent";

const FILE = "ask-which.yml";
/** An answer may have up to so many of the command's words on each side of the value, as in "in the bedroom". */
const CONTEXT_WORDS = 3;

const phrases = z.array(z.string());
const wordingShape = z.strictObject({
  question: z.string().includes("{first}").includes("{second}"),
  determiners: phrases,
  first: phrases,
  second: phrases,
  neither: phrases,
});

export interface WhichQuestion {
  text: string;
  /** The phrases that choose the first reading, those for the second, and those that refuse both. */
  choices: string[][][];
}

/** A sentence, and where the slot's value is among its words. */
interface Value {
  sentence: string[];
  start: number;
  end: number;
}

/** The question that tells two readings apart. Undefined unless they are of one intent, and differ in just one slot. */
export function whichQuestion(readings: [Intent, Intent], languageCode: string): WhichQuestion | undefined {
  const entities = differingSlot(...readings);
  if (!entities) return undefined;
  const wording = readLanguageData(languageCode, FILE, wordingShape) ?? readLanguageData("en", FILE, wordingShape);
  if (!wording) return undefined;
  const wordsOf = (text: string): string[] => heardWords(text).flatMap(languageFor(languageCode).split);
  const values = readings.map(({ raw_tokens: sentence }, index): Value => {
    const upTo = (offset: number): number =>
      sentence.findIndex((_, count) => [...joinWords(sentence.slice(0, count + 1))].length > offset);
    const { raw_start, raw_end } = entities[index];
    return { sentence, start: upTo(raw_start), end: upTo(raw_end - 1) + 1 };
  });
  const [first, second] = values.map(({ sentence, start, end }) =>
    joinWords(sentence.slice(wording.determiners.includes(sentence[start - 1]) ? start - 1 : start, end)),
  );
  const text = wording.question
    .replace(/\{(first|second)\}/g, (_, place) => (place === "first" ? first : second))
    .replace(/\p{L}/u, (letter) => letter.toUpperCase());

  // "Twenty" is no short form of "twenty one", as "bedroom" is of "bedroom light".
  const isName = entities.every(({ value }) => typeof value === "string" && !/\d/.test(value));
  const byValue = (isName ? withoutSharedWords(values) : values).map(phrasesAround);
  // After "Third floor or first floor?", "the first" names no place in the question.
  const ownWords = values.flatMap(({ sentence, start, end }) => sentence.slice(start, end));
  const isPlaceClear = ![...wording.first, ...wording.second].some((phrase) => ownWords.includes(phrase));
  const choosing = [wording.first, wording.second].map((places, index) => [
    ...byValue[index],
    ...(isPlaceClear ? places.map(wordsOf) : []),
  ]);
  return {
    text,
    choices: [
      without(choosing[0], choosing[1]),
      without(choosing[1], choosing[0]),
      without(wording.neither.map(wordsOf), choosing.flat()),
    ],
  };
}

/** The number of the choice that has these words, or -1. */
export function choiceOf({ choices }: WhichQuestion, words: string[]): number {
  return choices.findIndex((own) => own.some((phrase) => isDeepStrictEqual(phrase, words)));
}

function differingSlot(one: Intent, other: Intent): [Entity, Entity] | undefined {
  const [own, others] = [one, other].map(({ entities }) =>
    entities.toSorted((a, b) => a.entity.localeCompare(b.entity)),
  );
  const [names, otherNames] = [own, others].map((entities) => entities.map(({ entity }) => entity));
  if (!one.intent.name || one.intent.name !== other.intent.name || !isDeepStrictEqual(names, otherNames))
    return undefined;
  const differing = own
    .map((entity, index): [Entity, Entity] => [entity, others[index]])
    // The same words can give two values, if a converter reads the clock.
    .filter(([a, b]) => !isDeepStrictEqual(a.value, b.value) && (a.raw_value !== b.raw_value || a.raw_value === ""));
  return differing.length === 1 && differing[0].every(({ raw_value }) => raw_value !== "") ? differing[0] : undefined;
}

/** Leaves out the words that both values begin or end with, unless nothing would be left of one. */
function withoutSharedWords(values: Value[]): Value[] {
  const [a, b] = values.map(({ sentence, start, end }) => sentence.slice(start, end));
  const head = a.findIndex((word, at) => word !== b[at]);
  const tail = a.toReversed().findIndex((word, at) => word !== b.at(-1 - at));
  if (head < 0 || tail < 0 || head + tail >= Math.min(a.length, b.length)) return values;
  return values.map(({ sentence, start, end }) => ({ sentence, start: start + head, end: end - tail }));
}

/** The whole sentence, and each short stretch of it that holds the value. */
function phrasesAround({ sentence, start, end }: Value): string[][] {
  const widths = [...Array(CONTEXT_WORDS + 1).keys()];
  const stretches = widths.flatMap((before) =>
    widths.map((after) => sentence.slice(Math.max(0, start - before), end + after)),
  );
  return [...stretches, sentence];
}

function without(phrases: string[][], unwanted: string[][]): string[][] {
  return phrases.filter((phrase) => !unwanted.some((other) => isDeepStrictEqual(phrase, other)));
}
