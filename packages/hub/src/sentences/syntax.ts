import type { Place } from "#shared/base/errors";
import type { SlotValue } from "#shared/protocol/intent";
import type { TimeReading } from "./times/values.js";

export interface ConverterUse {
  name: string;
  args: string[];
  place: Place;
}

/** The substitution, converters and tag that follow a part of a template. The fields apply in this order. */
export interface Mark {
  /** The words are a number, whose value is the sum of their amounts. */
  isNumber?: boolean;
  replacement?: string[];
  /** Like a replacement, for a value that is not words. */
  value?: SlotValue;
  /** The words give one part of a time, such as its hour. */
  timePart?: string;
  /** The words are a time, whose value is worked out from its parts. */
  timeReading?: TimeReading;
  converters?: ConverterUse[];
  tag?: string;
  /** The slot that the tagged words came from. */
  source?: string;
  /** Values that come with these words, but are no part of the text. */
  slots?: Record<string, SlotValue>;
}

export interface Word {
  kind: "word";
  /** What is said. There may be several ("living-room") or none ("-"). */
  heard: string[];
  written: string;
  amount?: number;
  /** This variant matches typed text only, such as "PM2.5". The decoder gets a variant with the spoken words. */
  isTypedOnly?: boolean;
  /** This variant is said only right after another number, as "oh five" is in "seven oh five". */
  needsNumberBefore?: boolean;
  /** A common word of Earshot's own sentences, which needs no room in Whisper's prompt. */
  isEveryday?: boolean;
  place: Place;
}

export interface SlotUse {
  kind: "slot";
  name: string;
  args: string[];
  place: Place;
}

/** One or more free words. */
export interface Wildcard {
  kind: "wildcard";
  /** It is in one of Earshot's own sentences, so a user is not warned if it cannot be heard. */
  isShipped?: boolean;
  place: Place;
}

/** Some of a hassil list's values, picked by their context. */
export interface ListUse {
  kind: "list";
  key: string;
  name: string;
  tag?: string;
  requires: Record<string, SlotValue>;
  excludes: Record<string, SlotValue>;
}

export interface ListValue {
  item: Expression;
  context?: Record<string, SlotValue>;
  slots?: Record<string, SlotValue>;
}

/** The syntax tree of a template. Sentences from any source become one of these. */
export type Expression =
  | Word
  | SlotUse
  | ListUse
  | { kind: "sequence"; items: Expression[] }
  | { kind: "choice"; options: Expression[] }
  | { kind: "marked"; item: Expression; mark: Mark }
  | { kind: "range"; least: number; most: number; step: number; place: Place }
  | Wildcard
  | { kind: "rule"; name: string; place: Place };

export interface IntentTemplates {
  sentences: Expression[];
  rules: Map<string, Expression>;
  /** Any other intent that fits the words wins over this one, even with a wildcard. */
  givesWay?: boolean;
  place: Place;
}

export interface SentenceSet {
  intents: Map<string, IntentTemplates>;
  /** By `slotKey`. */
  slots: Map<string, Expression>;
  /** By `ListUse.key`. A missing list counts as empty, as Home Assistant's lists are until it has answered. */
  lists?: Map<string, ListValue[]>;
}

export const NOTHING: Expression = { kind: "sequence", items: [] };

export function sequence(items: Expression[]): Expression {
  return items.length === 1 ? items[0] : { kind: "sequence", items };
}

export function choice(options: Expression[]): Expression {
  return options.length === 1 ? options[0] : { kind: "choice", options };
}

export function optional(item: Expression): Expression {
  return choice([item, NOTHING]);
}

export function slotKey({ name, args }: SlotUse): string {
  return [name, ...args].join(",");
}

export function partsOf(expression: Expression): Expression[] {
  if (expression.kind === "sequence") return expression.items;
  if (expression.kind === "choice") return expression.options;
  return expression.kind === "marked" ? [expression.item] : [];
}

/** Visits an expression and all that it contains, without following rules or slots. */
export function visit(expression: Expression, visitor: (part: Expression) => void): void {
  visitor(expression);
  for (const part of partsOf(expression)) visit(part, visitor);
}
