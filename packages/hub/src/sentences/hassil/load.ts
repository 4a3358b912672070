import { EarshotError, type Findings, InputError, LimitError, type Place } from "#shared/base/errors";
import { didYouMean } from "#shared/base/suggest";
import type { SlotValue } from "#shared/protocol/intent";
import type { Settings } from "#shared/settings/schema";
import { literal, tagged, withSlots, withValue } from "../builders.js";
import { INTENT_NAME } from "../parse-ini.js";
import { choice, type Expression, type ListValue, optional, type SentenceSet, sequence } from "../syntax.js";
import { type HassilBlock, type HassilDocument, type HassilList, readHassil } from "./document.js";
import { parseHassil } from "./template.js";
import { Inexpressible, type Scope, toExpression } from "./words.js";

/** Home Assistant supplies these lists, and these keys in the context of a name. */
const HOUSE_LISTS = ["name", "area", "floor"];
const HOUSE_CONTEXT = ["domain", "device_class", "feature", "area"];

export interface HassilFile {
  file: string;
  text: string;
}

/** Loads hassil files into one sentence set. They share their lists and rules, as they do in Home Assistant. */
export function loadHassil(files: HassilFile[], settings: Settings, findings: Findings): Required<SentenceSet> {
  const read = files.flatMap((source) => {
    const document = readHassil(source.file, source.text, findings.faults);
    return document ? { ...source, document } : [];
  });
  const loader = new Loader(
    read.map(({ document }) => document),
    settings,
    findings,
  );
  for (const { file, text, document } of read) {
    const lines = text.split("\n");
    const placeOf = (written: string): Place => ({
      file,
      line: lines.findIndex((line) => line.includes(written.trim().slice(0, 60))) + 1 || undefined,
    });
    for (const [name, { data }] of Object.entries(document.intents))
      for (const block of data) loader.addBlock(name, block, placeOf);
    if (document.responses) {
      const fix = "Let intent_script speak, or set dialogue.replies";
      findings.notices.push({
        ...placeOf("responses:"),
        cause: "responses are Jinja templates, and are not used",
        fix,
      });
    }
  }
  return loader.set;
}

class Loader {
  readonly set: Required<SentenceSet> = { intents: new Map(), slots: new Map(), lists: new Map() };
  private readonly lists = new Map<string, HassilList>();
  private readonly rules = new Map<string, string>();
  private readonly skipWords: string[];
  private readonly listKeys = new Map<HassilList, string>();

  constructor(
    documents: HassilDocument[],
    private readonly settings: Settings,
    private readonly findings: Findings,
  ) {
    for (const { lists, expansion_rules } of documents) {
      for (const [name, rule] of Object.entries(expansion_rules)) this.rules.set(name, rule);
      for (const [name, list] of Object.entries(lists))
        this.lists.set(name, { ...list, values: [...(this.lists.get(name)?.values ?? []), ...(list.values ?? [])] });
    }
    this.skipWords = documents.flatMap(({ skip_words }) => skip_words ?? []);
  }

  addBlock(name: string, block: HassilBlock, placeOf: (written: string) => Place): void {
    if (!INTENT_NAME.test(name)) {
      this.findings.faults.push({ ...placeOf(name), cause: `"${name}" cannot end an MQTT topic`, fix: "Rename it" });
      return;
    }
    for (const written of block.sentences) {
      const place = placeOf(written);
      try {
        const sentence = this.sentence(written, block, place);
        const intent = this.set.intents.get(name) ?? { sentences: [] as Expression[], rules: new Map(), place };
        intent.sentences.push(sentence);
        this.set.intents.set(name, intent);
      } catch (error) {
        if (!(error instanceof EarshotError)) throw error;
        if (error instanceof Inexpressible)
          this.findings.notices.push({
            ...place,
            cause: `"${written}" is skipped: ${error.message}`,
            fix: "Spell it out",
          });
        else this.findings.faults.push({ ...place, cause: `in "${written}", ${error.message}`, fix: "Mend it" });
      }
    }
  }

  private sentence(written: string, block: HassilBlock, place: Place): Expression {
    const limit = this.settings["limits.template-nesting"];
    const context = new Set(["area"]);
    const rules = new Map([...this.rules, ...Object.entries(block.expansion_rules)]);
    const scope: Scope = {
      place,
      rule(name) {
        const body = rules.get(name);
        if (body !== undefined) return parseHassil(body, limit);
        // Only skip the sentence: the rule may be one of Home Assistant's built-in ones, which Earshot lacks.
        throw new Inexpressible(`there is no rule <${name}>. ${didYouMean(name, rules.keys())}`.replace(/[. ]+$/, ""));
      },
      list: (reference) => this.listUse(reference, block, scope, context),
    };
    const body = toExpression(parseHassil(written, limit), scope);
    const unmet = Object.keys(block.requires_context).find((key) => !context.has(key));
    if (unmet) throw new Inexpressible(`nothing in it gives the context "${unmet}"`);
    const skipped = this.skipWords.flatMap((words) => literal(words, place) ?? []);
    const edge = skipped.length > 0 ? [optional(choice(skipped))] : [];
    return withSlots(sequence([...edge, body, ...edge]), block.slots);
  }

  private listUse(reference: string, block: HassilBlock, scope: Scope, context: Set<string>): Expression {
    const [, capture, name, slot = name] = /^(@?)([^:]*)(?::(.*))?$/s.exec(reference) ?? [];
    const tag = capture || slot.startsWith("@") ? undefined : slot;
    const [, from, to, step = 1] = /^(-?\d{1,9})\.\.(-?\d{1,9})(?:,([1-9]\d*))?$/.exec(name) ?? [];
    const list: HassilList | undefined = from
      ? { range: { from: Number(from), to: Number(to), step: Number(step) } }
      : Object.hasOwn(block.lists, name)
        ? block.lists[name]
        : this.lists.get(name);
    if (list?.wildcard) throw new Inexpressible(`{${name}} is a wildcard, and only listed words can be heard`);
    if (list?.range) {
      const numbers = this.numbers(list.range, scope.place);
      return tag ? tagged(numbers, tag, name) : numbers;
    }
    if (!list && !HOUSE_LISTS.includes(name)) throw new Inexpressible(`there is no list {${name}}`);
    const key = list ? this.register(list, name, scope) : name;
    const keys = list ? this.set.lists.get(key)?.flatMap((value) => Object.keys(value.context ?? {})) : [];
    for (const each of key === "name" ? HOUSE_CONTEXT : (keys ?? [])) context.add(each);
    return { kind: "list", key, name, tag, requires: block.requires_context, excludes: block.excludes_context };
  }

  private register(list: HassilList, name: string, { place, rule }: Scope): string {
    const known = this.listKeys.get(list);
    if (known) return known;
    const { values = [] } = list;
    const limit = this.settings["limits.slot-values"];
    if (values.length > limit) throw new LimitError(`{${name}} has more than ${limit} values (limits.slot-values)`);
    const refuse = (): never => {
      throw new Inexpressible(`a value of {${name}} uses another list`);
    };
    const converted = values.flatMap((value): ListValue[] => {
      const { in: said, out, context } = typeof value === "string" ? { in: value, out: undefined, context: {} } : value;
      const template = parseHassil(said, this.settings["limits.template-nesting"]);
      const words = toExpression(template, { place, rule, list: refuse });
      return literal(said, place) ? [{ item: out === undefined ? words : withValue(words, out), context }] : [];
    });
    const key = `${place.file} ${this.listKeys.size}`;
    this.listKeys.set(list, key);
    this.set.lists.set(key, converted);
    return key;
  }

  private numbers(
    { from, to, step, multiplier, fractions }: NonNullable<HassilList["range"]>,
    place: Place,
  ): Expression {
    if (from > to) throw new InputError(`the range from ${from} to ${to} is empty`);
    if (multiplier === undefined && !fractions) return { kind: "range", least: from, most: to, step, place };
    const tenths = fractions === "halves" ? [0, 5] : fractions ? [0, 1, 2, 3, 4, 5, 6, 7, 8, 9] : [0];
    const count = Math.floor((to - from) / step) + 1;
    if (count * tenths.length > this.settings["limits.slot-values"])
      throw new Inexpressible("its range has too many values (limits.slot-values)");
    const said = Array.from({ length: count }, (_, index) => from + index * step).flatMap((whole) =>
      tenths.map((tenth) => (tenth ? `${whole}.${tenth}` : `${whole}`)),
    );
    const valueFor = (number: string): SlotValue => Number((Number(number) * (multiplier ?? 1)).toPrecision(12));
    const heard = said.filter((number) => Number(number) <= to);
    return choice(
      heard.map((number) => withValue({ kind: "word", heard: [number], written: number, place }, valueFor(number))),
    );
  }
}
