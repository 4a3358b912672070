import { existsSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { type Fault, ProfileError } from "#shared/base/errors";
import { didYouMean } from "#shared/base/suggest";
import { readOptionalText } from "#shared/base/text-file";
import { type JsgfGrammar, jsgfFault, parseJsgf, type Rule } from "./jsgf-syntax.js";

/** Such a name cannot lead out of the folders that are searched. */
const GRAMMAR_NAME = /^[\p{L}\p{N}_$-]+(\.[\p{L}\p{N}_$-]+)*$/u;
const ENDINGS = [".gram", ".jsgf"];

/** A rule, and the grammar in which the names within it are looked up. */
export interface FoundRule {
  grammar: JsgfGrammar;
  rule: Rule;
}

/** A grammar with all that it imports. It finds the rule that a name stands for. */
export class JsgfImports {
  /** By their full names. Each is read once, so grammars may import each other. */
  private readonly grammars = new Map<string, JsgfGrammar>();

  /** `folder` is where the first grammar lies. Imports are sought beside their file, then there, then on JSGF_PATH. */
  constructor(
    private readonly first: JsgfGrammar,
    private readonly folder: string,
    private readonly nestingLimit: number,
  ) {
    this.add(first.name ?? "", first);
  }

  /** A grammar's own rule wins over an imported one, and one imported by name over one imported by "*". */
  find(written: string, from: JsgfGrammar, line?: number): FoundRule {
    const dot = written.lastIndexOf(".");
    const [qualifier, name] = [written.slice(0, Math.max(0, dot)), written.slice(dot + 1)];
    const own = from.rules.get(name);
    if (own && (!qualifier || isNamed(from.name, qualifier))) return { grammar: from, rule: own };
    const imports = from.imports.filter(({ grammar }) => !qualifier || isNamed(grammar, qualifier));
    const offers = (wanted: string): string[] =>
      imports
        .filter(({ grammar, rule }) => rule === wanted && this.grammars.get(grammar)?.rules.get(name)?.isPublic)
        .map(({ grammar }) => grammar);
    const [source, other] = new Set(offers(name).length > 0 ? offers(name) : offers("*"));
    if (other)
      throw jsgfFault(from.file, line, `<${written}> is in both ${source} and ${other}`, `Write <${source}.${name}>`);
    // A name with its grammar needs no import.
    const named = source ?? (qualifier ? (imports[0]?.grammar ?? qualifier) : undefined);
    if (named && (imports.length > 0 || this.grammars.has(named) || this.fileOf(named, from)))
      return publicRule(this.load(named, from, line), name, from, line);
    // Files without a "grammar" line, or with another name in it, qualify their own rules too.
    if (own) return { grammar: from, rule: own };
    const holder = imports.find(({ grammar }) => this.grammars.get(grammar)?.rules.has(name))?.grammar;
    const fix = holder
      ? `Make it public in ${holder}, and import <${holder}.${name}>`
      : `${didYouMean(name, from.rules.keys())}Define it, or import it`;
    throw jsgfFault(from.file, line, `there is no rule <${written}>`, fix);
  }

  private add(name: string, grammar: JsgfGrammar): JsgfGrammar {
    this.grammars.set(name, grammar);
    for (const { grammar: source, rule, line } of grammar.imports) {
      const imported = this.load(source, grammar, line);
      if (rule !== "*") publicRule(imported, rule, grammar, line);
    }
    return grammar;
  }

  private load(name: string, from: JsgfGrammar, line?: number): JsgfGrammar {
    const known = this.grammars.get(name);
    if (known) return known;
    if (!GRAMMAR_NAME.test(name))
      throw jsgfFault(from.file, line, `"${name}" is no name of a grammar`, "Write it with dots, as in home.rooms");
    const file = this.fileOf(name, from);
    if (!file) {
      const fix = `Put ${join(...name.split("."))}.gram into ${this.foldersFor(from).join(" or ")}, or name its folder in JSGF_PATH`;
      throw jsgfFault(from.file, line, `there is no file for the grammar ${name}`, fix);
    }
    const faults: Fault[] = [];
    const text = readOptionalText(file, faults) ?? "";
    if (faults.length > 0) throw new ProfileError(faults);
    const grammar = parseJsgf(file, text, this.nestingLimit);
    if (grammar.name && !isNamed(name, grammar.name) && !isNamed(grammar.name, name))
      throw jsgfFault(from.file, line, `${file} holds the grammar ${grammar.name}, not ${name}`, "Give both one name");
    return this.add(name, grammar);
  }

  /** The grammar home.rooms is in home/rooms.gram, home.rooms.gram or else rooms.gram. */
  private fileOf(name: string, from: JsgfGrammar): string | undefined {
    const parts = name.split(".");
    const stems = GRAMMAR_NAME.test(name) ? [join(...parts), name, parts[parts.length - 1]] : [];
    const folders = this.foldersFor(from);
    return stems
      .flatMap((stem) => folders.flatMap((folder) => ENDINGS.map((ending) => join(folder, stem + ending))))
      .find((file) => existsSync(file));
  }

  private foldersFor(from: JsgfGrammar): string[] {
    const beside = from === this.first ? [] : [dirname(from.file)];
    const onPath = (process.env.JSGF_PATH ?? "").split(delimiter).filter(Boolean);
    return [...new Set([...beside, this.folder, ...onPath].map((folder) => resolve(folder)))];
  }
}

/** Whether `written` is a grammar's name, with or without its package. */
function isNamed(fullName: string | undefined, written: string): boolean {
  return fullName === written || fullName?.split(".").at(-1) === written;
}

function publicRule(grammar: JsgfGrammar, name: string, from: JsgfGrammar, line?: number): FoundRule {
  const rule = grammar.rules.get(name);
  if (rule?.isPublic) return { grammar, rule };
  if (rule) throw jsgfFault(from.file, line, `<${name}> is private to ${grammar.file}`, 'Put "public" before it there');
  const fix = `${didYouMean(name, grammar.rules.keys())}Name one of its public rules`;
  throw jsgfFault(from.file, line, `there is no rule <${name}> in ${grammar.file}`, fix);
}
