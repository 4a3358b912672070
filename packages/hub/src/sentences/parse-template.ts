import type { Fault, Findings, Place } from "#shared/base/errors";
import type { Line } from "#shared/base/text-file";
import { heardWords, trimPunctuation, UNSPACED_LETTER } from "#shared/language/words";
import { type ConverterUse, choice, type Expression, type Mark, NOTHING, sequence } from "./syntax.js";

export interface TemplateOptions {
  nestingLimit: number;
  replaceNumbers: boolean;
  /** In a slot's value, such as "Earth, Wind and Fire", punctuation between the words is part of the value. */
  keepsInnerPunctuation?: boolean;
  /** What to do about a converter that does not exist. Undefined for one that does. */
  cureForConverter?: (name: string) => string | undefined;
}

/** What no words match. A sequence that needs it is the same, and a choice leaves it out. */
export const UNHEARD: Expression = { kind: "choice", options: [] };

/**
 * Parses one template. A faulty one adds its fault and gives `UNHEARD`. So does one that Rhasspy would load and never
 * match, but with a notice, so that the rest of such a profile works.
 */
export function parseTemplate(line: Line, options: TemplateOptions, findings: Findings): Expression {
  try {
    return new TemplateParser(line, options).parse();
  } catch (error) {
    if (!(error instanceof TemplateFault)) throw error;
    findings[error.kind].push(error.fault);
    return UNHEARD;
  }
}

class TemplateFault {
  constructor(
    readonly fault: Fault,
    readonly kind: keyof Findings,
  ) {}
}

function anyOf(options: Expression[]): Expression {
  const heard = options.filter((option) => option !== UNHEARD);
  return heard.length > 0 ? choice(heard) : UNHEARD;
}

// "!" starts a converter only before a letter; elsewhere it is punctuation.
const WORD = /(?:[^\s()[\]{}<>|:!]|!(?!\p{L}))+/uy;
/** No space need come between these and a slot or wildcard: an elided word, and the letters of a script without spaces. */
const BEFORE_SLOT = new RegExp(
  String.raw`\p{L}+'(?=\$)|(?:${UNSPACED_LETTER})+(?=[$*])|\*(?=${UNSPACED_LETTER})`,
  "uy",
);
const CONVERTER = /!(\p{L}[^\s()[\]{}<>|:!]*)/uy;
const WILDCARD = /^[.,?]*\*[*.,?!]*$/;
const RANGE = /^(-?\d+)\.\.(-?\d+)(?:,(\d+))?$/;
const INTEGER = /^-?(0|[1-9]\d*)$/;
const LARGEST_NUMBER = 999_999_999_999;
const CLOSERS: Record<string, string> = { "(": ")", "[": "]" };

class TemplateParser {
  private readonly text: string;
  /** In a rule over several lines: the number of the line that follows each line end. */
  private readonly lineAt = new Map<number, number>();
  private at = 0;

  constructor(
    private readonly line: Line,
    private readonly options: TemplateOptions,
  ) {
    // A backslash only keeps Rhasspy from taking a bracket for the start of an intent.
    this.text = line.text.replaceAll("\\", " ");
    for (const { index } of line.text.matchAll(/\n/g)) this.lineAt.set(index, line.line + this.lineAt.size + 1);
  }

  parse(): Expression {
    const expression = this.alternatives(0);
    if (this.at < this.text.length) this.skipStrayCloser();
    return expression;
  }

  private get next(): string {
    return this.text[this.at];
  }

  private place(at = this.at): Place {
    const { file, line, column } = this.line;
    if (this.lineAt.size === 0) return { file, line, column: column + at };
    const lineEnd = at > 0 ? this.text.lastIndexOf("\n", at - 1) : -1;
    return { file, line: this.lineAt.get(lineEnd) ?? line, column: lineEnd < 0 ? column + at : at - lineEnd };
  }

  private fail(cause: string, fix: string, at = this.at): never {
    throw new TemplateFault({ ...this.place(at), cause, fix }, "faults");
  }

  private skip(cause: string, fix: string, at = this.at): never {
    throw new TemplateFault({ ...this.place(at), cause: `${cause}, so the line is skipped`, fix }, "notices");
  }

  private skipStrayCloser(): never {
    this.skip(`"${this.next}" closes nothing`, "Remove it, or add the opening bracket");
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
    return anyOf(options);
  }

  private sequence(depth: number): Expression {
    const items: Expression[] = [];
    while (this.take(/\s*(?=[^\s|)\]])/y)) items.push(this.withMarks(this.item(depth), depth));
    this.take(/\s*/y);
    return items.includes(UNHEARD) ? UNHEARD : sequence(items);
  }

  private item(depth: number): Expression {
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
      this.take(BEFORE_SLOT) ?? this.take(WORD) ?? this.skip(`"${this.next}" is out of place here`, "Remove it");
    if (WILDCARD.test(word[0])) return { kind: "wildcard", place: this.place(start) };
    return word[0].startsWith("$") ? this.slot(word[0], start) : this.word(word[0], start);
  }

  private group(depth: number): Expression {
    const start = this.at;
    const opener = this.text[this.at++];
    this.checkNesting(depth, start);
    const inner = this.alternatives(depth);
    const closer = CLOSERS[opener];
    if (this.next !== closer) {
      const isClosedLater = this.next && this.text.split(closer).length >= this.text.split(opener).length;
      if (isClosedLater) this.skipStrayCloser();
      this.fail(`"${opener}" is never closed`, `Add "${closer}"`, start);
    }
    this.at++;
    return opener === "[" ? anyOf([inner, NOTHING]) : inner;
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
    if (/^-?\d*\.\.-?\d|^-?\d+\.\.(?!\.)/.test(text)) return this.range(text.replace(/(?<=\d)[.,!?;]$/, ""), start);
    if (this.options.replaceNumbers && INTEGER.test(bare) && Math.abs(Number(bare)) <= LARGEST_NUMBER) {
      return this.range(`${bare}..${bare}`, start);
    }
    const endsPhrase = /^\s*($|[|)\]{])/.test(this.text.slice(this.at, this.at + 20));
    const written = this.options.keepsInnerPunctuation && !endsPhrase ? text.replaceAll('"', "") : bare;
    return written === "" ? NOTHING : { kind: "word", heard: heardWords(text), written, place: this.place(start) };
  }

  private range(text: string, start: number): Expression {
    const [, from, to, step = 1] = RANGE.exec(text)?.map((part) => (part === undefined ? part : Number(part))) ?? [];
    if (from === undefined || to === undefined || step === 0) {
      this.skip(`"${text}" is not a range of whole numbers`, "Write both ends, as in 1..10 or 0..100,5", start);
    }
    const [least, most] = [Math.min(from, to), Math.max(from, to)];
    if (Math.max(-least, most) > LARGEST_NUMBER) this.fail(`${text} is too large`, "Keep to 12 digits", start);
    return { kind: "range", least, most, step, place: this.place(start) };
  }

  private withMarks(item: Expression, depth: number): Expression {
    const source = item.kind === "slot" ? item.name : undefined;
    for (let marked = item, marks = 1; ; marks++) {
      const mark = this.mark(source);
      if (!mark) return item === UNHEARD ? item : marked;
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
      const word = this.take(/(?:[^\s()[\]{}<>|!]|!(?!\p{L}))*/uy)?.[0].replace(/!+$/, "");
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
    if (name.trim() === "") this.skip("a tag needs a name", "Write it as {name}", start);
    const words = value
      .join(":")
      .trim()
      .replace(/^\((.*)\)$/s, "$1")
      .split(/\s+/)
      .filter(Boolean);
    return {
      tag: name.trim(),
      replacement: words.length > 0 ? words : undefined,
      converters: converters.map((converter) => this.converter(converter.trim(), start)),
    };
  }

  private converter(text: string, start: number): ConverterUse {
    const [name, ...args] = text.split(",");
    if (name.split("/").includes("..")) this.fail(`"${name}" is not a converter name`, 'Leave out ".."', start);
    const cure = this.options.cureForConverter?.(name);
    if (cure) this.skip(`there is no converter "${name}"`, cure, start);
    return { name, args, place: this.place(start) };
  }
}
