import { describeFault, EarshotError, type Findings, LimitError, type Place } from "#shared/base/errors";
import { didYouMean } from "#shared/base/suggest";
import { languageFor } from "#shared/language/language";
import { hasIntegrationSentences } from "#shared/settings/integrations";
import type { Settings } from "#shared/settings/schema";
import { tagged, withSlots, withValue } from "../builders.js";
import { type AffixedListUse, type Affixes, slotFromContext } from "../lists.js";
import { INTENT_NAME } from "../parse-ini.js";
import { type Expression, type ListValue, type SentenceSet, sequence, visit } from "../syntax.js";
import { TIME_SLOTS, timeSlot, withoutTimes } from "../times/slots.js";
import { withContext } from "./context.js";
import {
  type Definitions,
  type HassilBlock,
  type HassilDocument,
  type HassilFile,
  type HassilList,
  type HassilValue,
  readHassil,
  type Written,
} from "./document.js";
import { numbersOf } from "./numbers.js";
import { withSkipWords } from "./skip-words.js";
import { overStock, readStock } from "./stock.js";
import { parseHassil, parseValue } from "./template.js";
import { reportUnused } from "./unused.js";
import { Inexpressible, type Scope, toExpression, wordsOf } from "./words.js";

/** Home Assistant supplies these lists. */
const HOUSE_LISTS = ["name", "area", "floor"];

/**
 * Loads hassil files into one sentence set. They share their lists and rules, as they do in Home Assistant. Earshot's
 * own files (`isShipped`) stand alone, where the user's may lean on Home Assistant's stock.
 */
export function loadHassil(
  files: HassilFile[],
  settings: Settings,
  findings: Findings,
  { isShipped = false } = {},
): Required<SentenceSet> {
  const code = settings["language.code"];
  const found: Findings = { faults: [], notices: [] };
  const document = readHassil(files, code, found);
  const stock = isShipped || files.length === 0 ? undefined : readStock(code);
  const loader = new Loader(document, stock, settings, found);
  for (const intent of document.intents) loader.addIntent(intent);
  if (found.faults.length === 0) reportUnused(document, stock, found.notices);
  // What several sentences share is reported once.
  for (const kind of ["faults", "notices"] as const)
    for (const finding of new Map(found[kind].map((each) => [describeFault(each), each])).values())
      findings[kind].push(finding);
  return loader.set;
}

class Loader {
  readonly set: Required<SentenceSet> = { intents: new Map(), slots: new Map(), lists: new Map() };
  private readonly shared: Definitions;
  private readonly listKeys = new Map<HassilList, string>();
  private readonly listsUnderWay = new Set<HassilList>();
  private readonly missedHouseLists = new Set<string>();

  constructor(
    private readonly document: HassilDocument,
    private readonly stock: HassilDocument | undefined,
    private readonly settings: Settings,
    private readonly findings: Findings,
  ) {
    this.shared = stock ? overStock(document, stock) : document;
  }

  addIntent({ name, place, blocks }: HassilDocument["intents"][number]): void {
    if (!INTENT_NAME.test(name)) {
      const cause = `"${name}" is skipped: its name cannot end an MQTT topic`;
      this.findings.notices.push({ ...place, cause, fix: "Rename it" });
      return;
    }
    const sentences = blocks.flatMap((block) =>
      block.sentences.flatMap((written) =>
        this.attempt(written, block, (scope) => this.sentence(written, block, scope)),
      ),
    );
    // Settings may name one of Home Assistant's intents, even if all of its sentences here are skipped.
    if (sentences.length > 0 || name.startsWith("Hass"))
      this.set.intents.set(name, { sentences, rules: new Map(), place });
  }

  /** Converts a sentence or a value, and reports what is wrong with it or cannot be heard. */
  private attempt<Result>({ text, place }: Written, block: HassilBlock, convert: (scope: Scope) => Result): Result[] {
    const { faults, notices } = this.findings;
    const skippedParts: Inexpressible[] = [];
    const report = (what: string, { message, fix }: Inexpressible): void => {
      notices.push({ ...place, cause: `${what} is skipped: ${message}`, fix });
    };
    try {
      const result = convert({
        place,
        rule: (name) => {
          const body = block.rules.get(name) ?? this.shared.rules.get(name);
          if (body) return parseHassil(body.text, this.settings["limits.template-nesting"]);
          const hint = didYouMean(name, [...block.rules.keys(), ...this.shared.rules.keys()]);
          return new Inexpressible(`there is no rule <${name}>`, `${hint}Define it under "expansion_rules:"`);
        },
        list: (reference, affixes) => this.listUse(reference, affixes, block, place),
        onSkipped: (reason) => skippedParts.push(reason),
      });
      for (const reason of skippedParts) report(`a part of "${text}"`, reason);
      return [result];
    } catch (error) {
      if (!(error instanceof EarshotError)) throw error;
      if (error instanceof Inexpressible) report(`"${text}"`, error);
      else faults.push({ ...place, cause: `in "${text}", ${error.message}`, fix: "Mend it" });
      return [];
    }
  }

  private sentence({ text, place }: Written, block: HassilBlock, scope: Scope): Expression {
    const words = toExpression(parseHassil(text, this.settings["limits.template-nesting"]), scope);
    const body = withContext(audible(words), block, this.set.lists);
    // A slot from a list's context wins over a fixed one.
    const copied = Object.entries(block.requires).map(
      ([key, condition]) => key !== "area" && slotFromContext(key, condition),
    );
    const slots = Object.fromEntries(Object.entries(block.slots).filter(([name]) => !copied.includes(name)));
    return withSlots(withSkipWords(body, this.document.skipWords, this.stock?.skipWords ?? [], place), slots);
  }

  private listUse(reference: string, affixes: Affixes, block: HassilBlock, place: Place): Expression {
    const [, capture, name, captureAs, slot = name] = /^(@?)([^:]*)(?::(@?)(.*))?$/s.exec(reference) ?? [];
    const [, from, to, step = 1] = /^(-?\d+)\.\.(-?\d+)(?:,(\d+))?$/.exec(name.replaceAll(" ", "")) ?? [];
    const list = from
      ? { place, range: { from: Number(from), to: Number(to), step: Number(step) } }
      : (block.lists.get(name) ?? this.shared.lists.get(name));
    const builtIn = list ? undefined : TIME_SLOTS.get(name);
    if (builtIn) {
      const code = this.settings["language.code"];
      const time = timeSlot(builtIn, code);
      if (!time) throw new Inexpressible(withoutTimes(code).cause, withoutTimes(code).fix);
      const tag = slot === name ? builtIn.kind : slot;
      return sequence([
        wordsOf(affixes.prefix ?? "", place),
        tagged(time, tag, name),
        wordsOf(affixes.suffix ?? "", place),
      ]);
    }
    if (list?.wildcard) {
      const free =
        capture || captureAs ? { kind: "wildcard" as const, place } : tagged({ kind: "wildcard", place }, slot, name);
      return sequence([wordsOf(affixes.prefix ?? "", place), free, wordsOf(affixes.suffix ?? "", place)]);
    }
    if (list?.range) {
      const { prefix = "", suffix = "" } = affixes;
      const isOrdinal = languageFor(this.settings["language.code"]).ordinalEndings.includes(suffix);
      const limit = this.settings["limits.slot-values"];
      const numbers = numbersOf(list.range, { place, limit, ordinalEnding: isOrdinal ? suffix : "" });
      // In hassil, a captured number is a slot all the same.
      return sequence([wordsOf(prefix, place), tagged(numbers, slot, name), wordsOf(isOrdinal ? "" : suffix, place)]);
    }
    const key = list ? this.register(list, name, block) : this.houseList(name, block, place);
    const { requires, excludes } = block;
    const tag = capture || captureAs ? undefined : slot;
    const use: AffixedListUse = { kind: "list", key, name, tag, requires, excludes, ...affixes };
    return use;
  }

  private houseList(name: string, block: HassilBlock, place: Place): string {
    if (!HOUSE_LISTS.includes(name)) {
      const hint = didYouMean(name, [...block.lists.keys(), ...this.shared.lists.keys(), ...HOUSE_LISTS]);
      throw new Inexpressible(`there is no list {${name}}`, `${hint}Define it under "lists:"`);
    }
    if (this.stock && !hasIntegrationSentences(this.settings) && !this.missedHouseLists.has(name)) {
      const cause = `{${name}} is empty without Home Assistant, so sentences that need it cannot be heard`;
      this.findings.notices.push({ ...place, cause, fix: 'Set home-assistant.url, or define it under "lists:"' });
      this.missedHouseLists.add(name);
    }
    return name;
  }

  private register(list: HassilList, name: string, block: HassilBlock): string {
    const known = this.listKeys.get(list);
    if (known) return known;
    const { values = [] } = list;
    const limit = this.settings["limits.slot-values"];
    if (values.length > limit) throw new LimitError(`{${name}} has more than ${limit} values (limits.slot-values)`);
    if (this.listsUnderWay.has(list)) throw new Inexpressible(`the list {${name}} contains itself`);
    this.listsUnderWay.add(list);
    const converted = values.flatMap((value) => this.attempt(value, block, (scope) => this.value(value, scope)));
    this.listsUnderWay.delete(list);
    if (converted.length === 0) throw new Inexpressible(`{${name}} has no values`, 'Give it "values:" or "range:"');
    const key = `${list.place.file} ${this.set.lists.size}`;
    // A rule or list within a value can mean something else in the next block.
    if (!values.some(({ text }) => /[<{]/.test(text))) this.listKeys.set(list, key);
    this.set.lists.set(key, converted);
    return key;
  }

  private value({ text, out = null, context }: HassilValue, scope: Scope): ListValue {
    const words = audible(toExpression(parseValue(text, this.settings["limits.template-nesting"]), scope));
    return { item: out === null ? words : withValue(words, out), context };
  }
}

function audible(expression: Expression): Expression {
  let hasWords = false;
  visit(expression, ({ kind }) => {
    hasWords ||= kind !== "sequence" && kind !== "choice";
  });
  if (!hasWords) throw new Inexpressible("it has no words", "Write it as it is said");
  return expression;
}
