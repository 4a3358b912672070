import { editDistance } from "#shared/base/suggest";
import { heardWords } from "#shared/language/words";
import type { Intent } from "#shared/protocol/intent";

/** An expected or recognised intent. Every field is optional, since a user or another program may have written it. */
export type Example = Partial<Omit<Intent, "intent" | "entities">> & {
  intent?: { name?: string };
  entities?: { entity: string; value: unknown }[];
  transcribe_seconds?: number;
  wav_seconds?: number;
};

function wordsOf({ raw_text, text }: Example): string[] {
  return heardWords(raw_text || text || "");
}

function entitiesOf({ entities, slots = {} }: Example): string[] {
  return (entities?.map(({ entity, value }) => [entity, value]) ?? Object.entries(slots)).map((pair) =>
    JSON.stringify(pair),
  );
}

/** The length of the longest common subsequence. */
function sharedWords(reference: string[], hypothesis: string[]): number {
  let above = Array<number>(hypothesis.length + 1).fill(0);
  for (const word of reference) {
    const row = [0];
    for (const [at, heard] of hypothesis.entries())
      row.push(word === heard ? above[at] + 1 : Math.max(above[at + 1], row[at]));
    above = row;
  }
  return above[hypothesis.length];
}

/** The accuracy report of test-examples, in voice2json's format. Both maps are keyed by the WAV file's name. */
export function exampleReport(expected: Map<string, Example>, actual: Map<string, Example>): object {
  const files = [...expected].map(([name, wanted]) => {
    const got = actual.get(name) ?? {};
    const [reference, hypothesis] = [wordsOf(wanted), wordsOf(got)];
    const errors = editDistance(reference, hypothesis);
    const word_error = {
      reference,
      hypothesis,
      words: reference.length,
      matches: sharedWords(reference, hypothesis),
      errors,
      error_rate: errors / (reference.length || 1),
    };
    const isIntentRight = actual.has(name) && (got.intent?.name ?? "") === (wanted.intent?.name ?? "");
    const extra = entitiesOf(got);
    const found = entitiesOf(wanted).filter(
      (entity) => isIntentRight && extra.includes(entity) && extra.splice(extra.indexOf(entity), 1),
    ).length;
    const entities = entitiesOf(wanted).length;
    return {
      name,
      got,
      word_error,
      isIntentRight,
      entities,
      found,
      isAllRight: isIntentRight && found === entities && extra.length === 0,
    };
  });
  const sum = (value: (file: (typeof files)[number]) => number | boolean | undefined): number =>
    files.reduce((total, file) => total + Number(value(file) ?? 0), 0);
  const share = (part: number, whole: number): number => (whole === 0 ? 1 : part / whole);
  const counts = {
    num_wavs: files.length,
    num_words: sum(({ word_error }) => word_error.words),
    num_entities: sum(({ entities }) => entities),
    correct_transcriptions: sum(({ word_error }) => word_error.errors === 0),
    correct_intent_names: sum(({ isIntentRight }) => isIntentRight),
    correct_words: sum(({ word_error }) => word_error.matches),
    correct_entities: sum(({ found }) => found),
    correct_intent_and_entities: sum(({ isAllRight }) => isAllRight),
  };
  return {
    ...counts,
    transcription_accuracy: share(counts.correct_words, counts.num_words),
    intent_accuracy: share(counts.correct_intent_names, counts.num_wavs),
    entity_accuracy: share(counts.correct_entities, counts.num_entities),
    intent_entity_accuracy: share(counts.correct_intent_and_entities, counts.num_wavs),
    average_transcription_speedup: share(
      sum(({ got }) => got.wav_seconds),
      sum(({ got }) => got.transcribe_seconds),
    ),
    actual: Object.fromEntries(files.map(({ name, got, word_error }) => [name, { ...got, word_error }])),
    expected: Object.fromEntries(expected),
  };
}
