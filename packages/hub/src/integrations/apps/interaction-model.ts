import { z } from "zod";
import { InputError, LimitError, type Place } from "#shared/base/errors";
import { didYouMean } from "#shared/base/suggest";
import { trimPunctuation } from "#shared/language/words";
import { checkShape } from "#shared/protocol/messages";
import { TOPIC_LEVEL } from "#shared/protocol/topics";
import type { Settings } from "#shared/settings/schema";
import { literal, tagged, withValue } from "../../sentences/builders.js";
import { choice, type Expression, NOTHING, type SentenceSet, sequence, visit } from "../../sentences/syntax.js";
import { DATETIME, timeSlot } from "../../sentences/times/slots.js";

const name = z.string().regex(TOPIC_LEVEL, "must be 1 to 200 characters, without / + #");
const value = z.object({
  id: z.union([z.string(), z.number()]).optional(),
  name: z.object({ value: z.string(), synonyms: z.array(z.string()).nullish() }),
});
const intent = z.object({
  name,
  samples: z.array(z.string()).nullish(),
  slots: z.array(z.object({ name: z.string(), type: z.string() })).nullish(),
});
const type = z.object({ name: z.string(), basetype: z.string().optional(), values: z.array(value).nullish() });
const languageModel = z.object({ invocationName: name, intents: z.array(intent), types: z.array(type).nullish() });
const registration = z.object({ interactionModel: z.object({ languageModel }) });

const NUMBER = /^(Pia|AMAZON)\.NUMBER$/i;
const LARGEST_NUMBER = 9999;
const FREE_WORDS = /^Pia\.(Text|Location)$/;
/** Slot types whose words Earshot does not have. */
const UNKNOWN_WORDS = /^(Pia\.(Language|List|NamedValues)|AMAZON\..*)$/;

export interface AppSentences {
  app: string;
  /** The app's sentences. Each intent is named by its call path, "app/Intent". */
  set: SentenceSet;
  notices: string[];
}

/** Converts the argument of registerApp, an Alexa-style interaction model, to sentences. Throws if it is invalid. */
export function readInteractionModel(json: unknown, settings: Settings): AppSentences {
  const { invocationName: app, intents, types } = checkShape(registration, json).interactionModel.languageModel;
  const place = { file: `the app ${app}` };
  const set: SentenceSet = { intents: new Map(), slots: new Map() };
  const notices: string[] = [];
  const declared = new Map(types?.map((each) => [each.name, each]));

  /** Undefined for a type that cannot be heard. */
  const valuesOf = (typeName: string): Expression | undefined => {
    const own = declared.get(typeName);
    const base = own?.basetype ?? (own ? "Pia.Enum" : typeName);
    if (own?.values?.length) {
      const key = `${app}/${typeName}`;
      if (!set.slots.has(key)) set.slots.set(key, enumeration(own, place, settings));
      return { kind: "slot", name: key, args: [], place };
    }
    if (NUMBER.test(base)) return { kind: "range", least: 0, most: LARGEST_NUMBER, step: 1, place };
    if (FREE_WORDS.test(base)) return { kind: "wildcard", place };
    // Pia gives its apps a Date, which JSON writes in UTC.
    if (base === "Pia.DateTime") return timeSlot({ ...DATETIME, kind: "utc" }, settings["language.code"]);
    if (UNKNOWN_WORDS.test(base)) return undefined;
    throw new InputError(
      own
        ? `the type "${typeName}" has no values`
        : `there is no type "${typeName}". ${didYouMean(typeName, declared.keys())}`.trim(),
    );
  };

  for (const { name, samples, slots } of intents) {
    if (set.intents.has(`${app}/${name}`)) throw new InputError(`the intent "${name}" is there twice`);
    const sentences = (samples ?? []).flatMap((sample) => {
      let unheard: string | undefined;
      const sentence = parseSample(sample, place, (slotName) => {
        const slot = slots?.find((each) => each.name === slotName);
        if (!slot)
          throw new InputError(`"${sample}" uses {${slotName}}, which the intent "${name}" does not list in its slots`);
        const values = valuesOf(slot.type);
        if (!values) unheard = slot.type;
        return tagged(values ?? NOTHING, slotName, slot.type);
      });
      if (unheard)
        notices.push(`"${sample}" is skipped, because Earshot has no words for a ${unheard} in this language`);
      else if (isOnlyFreeWords(sentence))
        notices.push(`"${sample}" has only free words, so it is heard only as the answer to a question`);
      return unheard ? [] : [sentence];
    });
    if (sentences.length > 0) set.intents.set(`${app}/${name}`, { sentences, rules: new Map(), place });
  }
  if (set.intents.size === 0)
    throw new InputError(["it has no sample that can be heard", ...notices.slice(0, 3)].join("; "));
  return { app, set, notices };
}

function isOnlyFreeWords(sentence: Expression): boolean {
  const kinds = new Set<string>();
  visit(sentence, ({ kind }) => kinds.add(kind));
  return kinds.has("wildcard") && !["word", "slot", "range"].some((kind) => kinds.has(kind));
}

function enumeration({ name, values }: z.output<typeof type>, place: Place, settings: Settings): Expression {
  const limit = settings["limits.slot-values"];
  if ((values?.length ?? 0) > limit)
    throw new LimitError(`the type "${name}" has more than ${limit} values (limits.slot-values)`);
  const options = (values ?? []).map(({ id, name: { value, synonyms } }) => {
    // A name such as "Help (Live)" is words, and "(chai|cuppa)" a choice.
    const readings = [value, ...(synonyms ?? [])].flatMap((text) =>
      text.includes("|") ? parseSample(text, place) : (literal(text, place) ?? []),
    );
    return withValue({ kind: "choice", options: readings }, id ?? value);
  });
  return { kind: "choice", options };
}

/** Parses a sample utterance: words, {Slot}, and groups such as (a|b) or (a|), which do not nest. */
function parseSample(sample: string, place: Place, slot?: (name: string) => Expression): Expression {
  const words = (text: string): Expression => {
    const parts = text.split(/\{(\w+)\}/).flatMap((part, index) => {
      if (index % 2 === 1 && slot) return slot(part);
      const stray = /[(){}[\]|]/.exec(part)?.[0];
      if (stray)
        throw new InputError(`"${sample}" has a stray "${stray}". Write {Slot}, (a|b) or (a|), one after the other`);
      return part.split(/\s+/).flatMap((word): Expression | Expression[] => {
        if (/^(0|[1-9]\d{0,8})$/.test(word))
          return { kind: "range", least: Number(word), most: Number(word), step: 1, place };
        return literal(trimPunctuation(word), place) ?? [];
      });
    });
    return sequence(parts);
  };
  // A group within a word, as in "light(s|)", is a choice between whole words.
  const parts = sample.split(/([\p{L}']*\([^()]*\)[\p{L}']*)/u).map((part, index) => {
    const [, before, options, after] = (index % 2 === 1 && /^(.*)\((.*)\)(.*)$/s.exec(part)) || [];
    return options === undefined
      ? words(part)
      : choice(options.split("|").map((option) => words(before + option + after)));
  });
  return sequence(parts);
}
