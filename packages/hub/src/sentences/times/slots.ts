// The built-in slots for times, made from the rules in a language's times.ini.
import { readFileSync } from "node:fs";
import { type Place, ProfileError } from "#shared/base/errors";
import { languageFile } from "#shared/language/language-files";
import { shippedSentences } from "../shipped.js";
import { choice, type Expression, type Mark, sequence } from "../syntax.js";
import { DATES, type InputContext, inputFor } from "./inputs.js";
import { PARTS, PERIODS, type TimeReading } from "./values.js";

export interface TimeSlot extends TimeReading {
  /** The rules of times.ini whose words it has. */
  rules: string[];
  /** "At seven" fits, and "seven" does not. Beside a wildcard, a bare number may be part of the free words. */
  needsPreposition?: boolean;
}

export const DATETIME: TimeSlot = { kind: "datetime", rules: ["some_day", "moment", "from_now"] };
export const DURATION: TimeSlot = { kind: "duration", rules: ["duration"] };

/** The slots that anyone's sentences may use. */
export const TIME_SLOTS = new Map<string, TimeSlot>([
  ["earshot/time", { kind: "time", rules: ["time"] }],
  ["earshot/date", { kind: "date", rules: ["date"] }],
  ["earshot/datetime", DATETIME],
  ["earshot/duration", DURATION],
]);

const rulesByFile = new Map<string, Map<string, Expression>>();

/** The words of a slot, without references. Undefined if the language has no times.ini. */
export function timeSlot(slot: TimeSlot, code: string): Expression | undefined {
  const file = languageFile(code, "times.ini");
  if (!file) return undefined;
  const { rules, needsPreposition = false, ...timeReading } = slot;
  const context = { code, needsPreposition, dates: DATES[0], rules: rulesOf(file), within: [] };
  const item = choice(rules.map((name) => expand({ kind: "rule", name, place: { file } }, context)));
  return { kind: "marked", item, mark: { timeReading } };
}

/** Why `timeSlot` gave nothing. */
export function withoutTimes(code: string): { cause: string; fix: string } {
  return {
    cause: `Earshot has no words for times in the language "${code}"`,
    fix: "Use number ranges instead, or add a times.ini to the language as docs/times.md describes",
  };
}

function rulesOf(file: string): Map<string, Expression> {
  const rules =
    rulesByFile.get(file) ??
    shippedSentences(file, readFileSync(file, "utf8")).intents.get("Times")?.rules ??
    new Map();
  rulesByFile.set(file, rules);
  return rules;
}

interface Context extends InputContext {
  rules: Map<string, Expression>;
  /** The rules that are being expanded. */
  within: string[];
}

/** Puts the rules and slots in their places, and turns the tags into parts, which are no slots of the intent. */
function expand(part: Expression, context: Context): Expression {
  switch (part.kind) {
    case "word":
      return { ...part, isTypedOnly: part.isTypedOnly || isInTypedRule(context), isEveryday: true };
    case "sequence":
      return sequence(part.items.map((item) => expand(item, context)));
    case "choice":
      return choice(part.options.map((option) => expand(option, context)));
    case "marked":
      return { kind: "marked", item: expand(part.item, context), mark: asPart(part.mark, context) };
    case "slot":
      return expand(inputFor(part, context) ?? fail(part.place, `there is no slot $${part.name}`), context);
    case "rule": {
      const { name, place } = part;
      if (context.within.includes(name)) fail(place, `<${name}> contains itself`);
      const body = context.rules.get(name) ?? fail(place, `there is no rule <${name}>`);
      const within = [...context.within, name];
      const groups = name === "calendar" ? DATES : [context.dates];
      return choice(groups.map((dates) => expand(body, { ...context, within, dates })));
    }
    default:
      return part;
  }
}

function isInTypedRule({ within }: Context): boolean {
  return within.some((name) => name.startsWith("typed_"));
}

function asPart({ tag, source: _, ...mark }: Mark, { code, within }: Context): Mark {
  if (tag === undefined) return mark;
  const value = mark.replacement?.join(" ");
  const fits = value === undefined || (tag === "period" ? value in PERIODS : Number.isInteger(Number(value)));
  if (PARTS.includes(tag) && fits) return { ...mark, timePart: tag };
  const file = languageFile(code, "times.ini") ?? code;
  return fail({ file }, `{${tag}${value ? `:${value}` : ""}} in the rule "${within.at(-1)}" is no part of a time`);
}

function fail(place: Place, cause: string): never {
  throw new ProfileError([{ ...place, cause, fix: "Compare it with the English file of that name" }]);
}
