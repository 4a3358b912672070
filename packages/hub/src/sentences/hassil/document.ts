import type { Findings, Place } from "#shared/base/errors";
import { baseLanguage } from "#shared/language/language";
import type { SlotValue } from "#shared/protocol/intent";
import { cureFor, isKeyOf, keysOf, type Section } from "./keys.js";
import { isNull, readYaml, type YamlNode } from "./yaml.js";
import { booleanOf, jsonOf, merged, numberOf } from "./yaml-values.js";

export interface HassilFile {
  file: string;
  text: string;
}

export interface Written {
  text: string;
  place: Place;
}

export interface HassilValue extends Written {
  out?: SlotValue;
  context?: Record<string, SlotValue>;
}

export interface HassilRange {
  from?: number;
  to?: number;
  step?: number;
  multiplier?: number;
  fractions?: string;
}

/** It has at most one of values, range and wildcard. */
export interface HassilList {
  place: Place;
  values?: HassilValue[];
  range?: HassilRange;
  wildcard?: boolean;
}

export interface Definitions {
  lists: Map<string, HassilList>;
  rules: Map<string, Written>;
}

export interface HassilBlock extends Definitions {
  sentences: Written[];
  slots: Record<string, SlotValue>;
  requires: Record<string, SlotValue>;
  excludes: Record<string, SlotValue>;
}

export interface HassilDocument extends Definitions {
  intents: { name: string; place: Place; blocks: HassilBlock[] }[];
  skipWords: string[];
}

type Fields = Partial<Record<string, YamlNode>>;

/** Reads files of sentences in Home Assistant's format (hassil) as one document. */
export function readHassil(files: HassilFile[], language: string, findings: Findings): HassilDocument {
  return new DocumentReader(findings).document(files, language);
}

class DocumentReader {
  constructor(private readonly findings: Findings) {}

  document(files: HassilFile[], language: string): HassilDocument {
    const roots = files.flatMap((file) => this.root(file, language) ?? []);
    const all = roots.length > 0 ? roots.reduce((a, b) => merged(a, b, this.findings.notices)) : undefined;
    const fields = this.fields(all, "file");
    return {
      ...this.definitions(fields),
      intents: this.entries(fields.intents, "intents").map(([name, intent]) => ({
        name,
        place: intent.place,
        blocks: this.blocks(name, intent),
      })),
      skipWords: this.texts(fields.skip_words, "a skip word").map(({ text }) => text),
    };
  }

  /** The keys of one file that are to be merged with the others. */
  private root({ file, text }: HassilFile, code: string): YamlNode | undefined {
    const root = readYaml(file, text, this.findings);
    if (root?.kind !== "map") {
      if (root) this.notice(root, "the file has no keys, and so no effect", 'Begin it with "intents:"');
      return undefined;
    }
    const { language } = this.fields(root, "file");
    if (language?.kind === "scalar" && baseLanguage(language.text) !== baseLanguage(code)) {
      const cause = `the file is in "${language.text}", but is read in the profile's language, ${code}`;
      this.notice(language, cause, "Move it to the folder of its language, or set language.code");
    }
    return {
      ...root,
      entries: new Map([...root.entries].filter(([key]) => key !== "language" && isKeyOf("file", key))),
    };
  }

  private blocks(name: string, intent: YamlNode): HassilBlock[] {
    const blocks = this.items(this.fields(intent, "intent").data);
    if (blocks.length === 0) {
      // Home Assistant loads this if the intent is one of its own, or if "data" is there and empty.
      const isValid = name.startsWith("Hass") || (intent.kind === "map" && intent.entries.has("data"));
      const fix = 'Write "data:" under it, and "- sentences:" under that';
      this.findings[isValid ? "notices" : "faults"].push({ ...intent.place, cause: `"${name}" has no data`, fix });
    }
    return blocks.map((block) => {
      const fields = this.fields(block, "block");
      const sentences = this.texts(fields.sentences, "a sentence");
      if (block.kind === "map" && sentences.length === 0) {
        const findings = this.findings[block.entries.has("sentences") ? "notices" : "faults"];
        const fix = 'Give it "sentences:", or remove its "-" to join it to the item above';
        findings.push({ ...block.place, cause: `this item of "${name}" has no sentences`, fix });
      }
      return {
        ...this.definitions(fields),
        sentences,
        slots: this.record(fields.slots, "slots"),
        requires: this.conditions(fields.requires_context, "requires_context"),
        excludes: this.conditions(fields.excludes_context, "excludes_context"),
      };
    });
  }

  private conditions(node: YamlNode | undefined, key: string): Record<string, SlotValue> {
    const entries = this.entries(node, key);
    for (const [, condition] of entries) if (condition.kind === "map") this.fields(condition, "condition");
    return Object.fromEntries(entries.map(([name, condition]) => [name, jsonOf(condition, this.findings.notices)]));
  }

  private definitions({ lists, expansion_rules }: Fields): Definitions {
    const rules = this.entries(expansion_rules, "expansion_rules").flatMap(([name, rule]) =>
      this.text(rule, `the rule <${name}>`).map((body) => [name, body] as const),
    );
    return {
      lists: new Map(this.entries(lists, "lists").map(([name, list]) => [name, this.list(name, list)])),
      rules: new Map(rules),
    };
  }

  private list(name: string, node: YamlNode): HassilList {
    const { place } = node;
    const { values, range, wildcard } = this.fields(node, "list");
    const isWildcard = wildcard?.kind === "scalar" && booleanOf(wildcard.text) !== false && wildcard.text !== "0";
    const [chosen, ...others] = [values, range, isWildcard ? wildcard : undefined].flatMap((kind) => kind ?? []);
    for (const other of others)
      this.notice(other, `this has no effect: {${name}} is defined in another way too`, "Make two lists of them");
    if (values) return { place, values: this.items(values).flatMap((value) => this.value(value)) };
    return range ? { place, range: this.range(range) } : { place, wildcard: chosen !== undefined };
  }

  private value(node: YamlNode): HassilValue[] {
    if (node.kind !== "map") return this.text(node, "a value");
    const { in: said, out, context } = this.fields(node, "value");
    if (!said)
      return this.fault(node, 'this value has no "in"', 'Write "- in:" with its words, and "out:" below "in:"');
    return this.text(said, '"in"').map((written) => ({
      ...written,
      out: out && jsonOf(out, this.findings.notices),
      context: this.record(context, "context"),
    }));
  }

  private range(node: YamlNode): HassilRange {
    const fields = this.fields(node, "range");
    const range: HassilRange = {};
    for (const key of ["from", "to", "step", "multiplier"] as const) {
      for (const { text, place } of this.text(fields[key], `"${key}"`)) {
        const number = numberOf(text) ?? Number(text);
        if (Number.isFinite(number)) range[key] = key === "multiplier" ? number : Math.trunc(number);
        else this.fault({ place }, `"${key}" must be a number`, "Write it in digits");
        if (key !== "multiplier" && number % 1)
          this.notice({ place }, `"${key}" is cut to a whole number`, 'Use "fractions: halves" or "multiplier:"');
      }
    }
    for (const { text, place } of this.text(fields.fractions, '"fractions"')) {
      if (text === "halves" || text === "tenths") range.fractions = text;
      else this.fault({ place }, `there are no fractions "${text}"`, "Write halves or tenths");
    }
    return range;
  }

  /** The keys that have a value. Each that a section does not use gets a notice. */
  private fields(node: YamlNode | undefined, section: Section): Fields {
    const entries = this.entries(node, "this", `Write ${keysOf(section)} here`);
    for (const [key, value] of entries) {
      if (isKeyOf(section, key) || value.holdsAnchor) continue;
      const inner = value.kind === "map" ? [...value.entries.keys()] : [];
      this.notice(value, `"${key}" has no effect here`, cureFor(key, section, inner));
    }
    return Object.fromEntries(entries.filter(([key, value]) => isKeyOf(section, key) && !isNull(value)));
  }

  private entries(
    node: YamlNode | undefined,
    what: string,
    fix = 'Write "name: value", with no "-"',
  ): [string, YamlNode][] {
    if (!node || isNull(node)) return [];
    return node.kind === "map" ? [...node.entries] : this.fault(node, `${what} must hold keys`, fix);
  }

  private record(node: YamlNode | undefined, key: string): Record<string, SlotValue> {
    return Object.fromEntries(
      this.entries(node, key).map(([name, each]) => [name, jsonOf(each, this.findings.notices)]),
    );
  }

  /** One item may stand without its "-". */
  private items(node: YamlNode | undefined): YamlNode[] {
    return node?.kind === "list" ? node.items : node ? [node] : [];
  }

  private texts(node: YamlNode | undefined, what: string): Written[] {
    return this.items(node).flatMap((item) => this.text(item, what));
  }

  /** The text as it is written, even "on" or "7". */
  private text(node: YamlNode | undefined, what: string): Written[] {
    if (!node) return [];
    if (node.kind !== "scalar") return this.fault(node, `${what} must be text`, "Put it in quotes");
    if (!isNull(node)) return [{ text: node.text, place: node.place }];
    this.notice(node, `${what} is empty`, "Write it in quotes, or remove the line");
    return [];
  }

  private notice({ place }: { place: Place }, cause: string, fix: string): void {
    this.findings.notices.push({ ...place, cause, fix });
  }

  private fault({ place }: { place: Place }, cause: string, fix: string): [] {
    this.findings.faults.push({ ...place, cause, fix });
    return [];
  }
}
