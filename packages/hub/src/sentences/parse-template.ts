import type { Fault, Place } from "#shared/base/errors";
import type { Line } from "#shared/base/text-file";
import { heardWords, trimPunctuation } from "#shared/language/words";
import { type ConverterUse, choice, type Expression, type Mark, NOTHING, optional, sequence } from "./syntax.js";

export interface TemplateOptions {
  nestingLimit: number;
  replaceNumbers: boolean;
  /** In a slot's value, such as "Earth, Wind and Fire", punctuation between the words is part of the value. */
  keepsInnerPunctuation?: boolean;
}

/** Parses one template. A faulty one adds its fault and gives nothing. */
export function parseTemplate(line: Line, options: TemplateOptions, faults: Fault[]): Expression | undefined {
  try {
    return new TemplateParser(line, options).parse();
  } catch (error) {
    if (!(error instanceof TemplateFault)) throw error;
    faults.push(error.fault);
    return undefined;
  }
}

class TemplateFault {
  constructor(readonly fault: Fault) {}
}

// "!" starts a converter only before a letter; elsewhere it is punctuation.
const WORD = /(?:[^\s()[\]{}<>|:!\\]|!(?!\p{L}))+/uy;
const CONVERTER = /!(\p{L}[^\s()[\]{}<>|:!]*)/uy;
const RANGE = /^(-?\d+)\.\.(-?\d+)(?:,(\d+))?$/;
const INTEGER = /^-?(0|[1-9]\d*)$/;
const LARGEST_NUMBER = 999_999_999_999;
const CLOSERS: Record<string, string> = { "(": ")", "[": "]" };

class TemplateParser {
  private readonly text: string;
  private at = 0;

  constructor(
    private readonly line: Line,
    private readonly options: TemplateOptions,
  ) {
    this.text = line.text;
  }

  parse(): Expression {
    const expression = this.alternatives(0);
    if (this.at < this.text.length) this.fail(`"${this.next}" closes nothing`, "Remove it, or add the opening bracket");
    return expression;
  }

  private get next(): string {
    return this.text[this.at];
  }

  private place(at = this.at): Place {
    return { file: this.line.file, line: this.line.line, column: this.line.column + at };
  }

  private fail(cause: string, fix: string, at = this.at): never {
    throw new TemplateFault({ ...this.place(at), cause, fix });
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  private alternatives(depth: number): Expression {
    const options = [this.sequence(depth)];
    while (this.take(/\|/y)) options.push(this.sequence(depth));
    return choice(options);
  }

  private sequence(depth: number): Expression {
    const items: Expression[] = [];
    while (this.take(/\s*(?=[^\s|)\]])/y)) items.push(this.withMarks(this.item(depth), depth));
    this.take(/\s*/y);
    return sequence(items);
  }

  private item(depth: number): Expression {
    this.take(/\\(?=\[)/y);
    if (this.next in CLOSERS) return this.group(depth + 1);
    if (this.next === ":") return NOTHING;
    if (this.next === "{")
      this.fail("this tag has nothing to its left", "Put it after a word or group: (on | off){state}");
    const start = this.at;
    if (this.next === "<") {
      const rule = this.take(/<\s*([^\s<>][^<>]*)>/y) ?? this.fail('"<" starts no rule name', "Write a rule as <name>");
      return { kind: "rule", name: rule[1].trim(), place: this.place(start) };
    }
    const word =
      this.take(/\p{L}+'(?=\$)/uy) ?? this.take(WORD) ?? this.fail(`"${this.next}" is out of place here`, "Remove it");
    return word[0].startsWith("$") ? this.slot(word[0], start) : this.word(word[0], start);
  }

  private group(depth: number): Expression {
    const start = this.at;
    const opener = this.text[this.at++];
    this.checkNesting(depth, start);
    const inner = this.alternatives(depth);
    if (this.next !== CLOSERS[opener]) this.fail(`"${opener}" is never closed`, `Add "${CLOSERS[opener]}"`, start);
    this.at++;
    return opener === "[" ? optional(inner) : inner;
  }

  private checkNesting(depth: number, at: number): void {
    const limit = this.options.nestingLimit;
    if (depth > limit) this.fail(`nested more than ${limit} deep`, "Flatten it, or raise limits.template-nesting", at);
  }

  private slot(text: string, start: number): Expression {
    const [name, ...args] = trimPunctuation(text).slice(1).split(",");
    if (name.split("/").some((part) => /^\.*$/.test(part))) {
      this.fail(`"${text}" is not a slot name`, "Write $name or $folder/name, for a file in the slots folder", start);
    }
    if (name !== "rhasspy/number") return { kind: "slot", name, args, place: this.place(start) };
    return this.range(`${args[0]}..${args.slice(1).join(",")}`, start);
  }

  private word(text: string, start: number): Expression {
    const bare = trimPunctuation(text);
    if (text.includes("*")) this.fail("there is no wildcard: only listed words can be heard", "Use a $slot", start);
    if (/^-?\d*\.\.-?\d|^-?\d+\.\.(?!\.)/.test(text)) return this.range(text.replace(/(?<=\d)[.,!?;]$/, ""), start);
    if (this.options.replaceNumbers && INTEGER.test(bare) && Math.abs(Number(bare)) <= LARGEST_NUMBER) {
      return this.range(`${bare}..${bare}`, start);
    }
    const endsPhrase = /^\s*($|[|)\]{])/.test(this.text.slice(this.at, this.at + 20));
    const written = this.options.keepsInnerPunctuation && !endsPhrase ? text.replaceAll('"', "") : bare;
    return written === "" ? NOTHING : { kind: "word", heard: heardWords(text), written, place: this.place(start) };
  }

  private range(text: string, start: number): Expression {
    const [, least, most, step = 1] = RANGE.exec(text)?.map((part) => (part === undefined ? part : Number(part))) ?? [];
    if (least === undefined || most === undefined || step === 0) {
      this.fail(`"${text}" is not a range of whole numbers`, "Write both ends, as in 1..10 or 0..100,5", start);
    }
    if (least > most) this.fail(`the range ${text} runs backwards`, `Write ${most}..${least}`, start);
    if (Math.max(-least, most) > LARGEST_NUMBER) this.fail(`${text} is too large`, "Keep to 12 digits", start);
    return { kind: "range", least, most, step, place: this.place(start) };
  }

  private withMarks(item: Expression, depth: number): Expression {
    const source = item.kind === "slot" ? item.name : undefined;
    for (let marked = item, marks = 1; ; marks++) {
      const mark = this.mark(source);
      if (!mark) return marked;
      this.checkNesting(depth + marks - 1, this.at);
      marked = { kind: "marked", item: marked, mark };
    }
  }

  private mark(source: string | undefined): Mark | undefined {
    if (this.take(/:/y)) return { replacement: this.replacement() };
    if (this.take(/\s*(?=\{)/y)) return { ...this.tag(), source };
    const start = this.at;
    const converter = this.take(CONVERTER);
    return converter ? { converters: [this.converter(trimPunctuation(converter[1]), start)] } : undefined;
  }

  private replacement(): string[] {
    if (this.next !== "(") {
      const word = this.take(/(?:[^\s()[\]{}<>|!]|!(?!\p{L}))*/uy)?.[0].replace(/[.,!?;]+$/, "");
      return word ? [word] : [];
    }
    const words = this.take(/\(([^()[\]{}<>|]*)\)/y);
    if (!words) this.fail("a replacement can hold only plain words", "Tag the whole of it: (noon:12){hour} :pm");
    return words[1].split(/\s+/).filter(Boolean);
  }

  private tag(): Mark {
    const start = this.at;
    const body = this.take(/\{([^{}]*)\}/y) ?? this.fail('"{" is never closed', 'Add "}"');
    const [head, ...converters] = body[1].split(/!(?=\p{L})/u);
    const [name, ...value] = head.split(":");
    if (!/^\S+$/.test(name.trim())) this.fail("a tag needs a name of one word", "Write it as {name}", start);
    return {
      tag: name.trim(),
      replacement: value.length > 0 ? value.join(":").split(/\s+/).filter(Boolean) : undefined,
      converters: converters.map((converter) => this.converter(converter.trim(), start)),
    };
  }

  private converter(text: string, start: number): ConverterUse {
    const [name, ...args] = text.split(",");
    if (name.split("/").includes("..")) this.fail(`"${name}" is not a converter name`, 'Leave out ".."', start);
    return { name, args, place: this.place(start) };
  }
}
