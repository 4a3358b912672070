import { ProfileError } from "#shared/base/errors";

export type Expansion =
  | { kind: "word"; word: string }
  | { kind: "rule"; name: string; line: number }
  | { kind: "sequence"; items: Expansion[] }
  | { kind: "choice"; options: [weight: number, option: Expansion][] }
  | { kind: "repeat"; item: Expansion };

export interface Rule {
  name: string;
  isPublic: boolean;
  body: Expansion;
}

/** One file of JSGF. */
export interface JsgfGrammar {
  file: string;
  /** As the file declares it, with its package. */
  name?: string;
  /** The rule "*" stands for all public ones. */
  imports: { grammar: string; rule: string; line: number }[];
  rules: Map<string, Rule>;
}

const TOKEN =
  /\s+|\/\/.*|\/\*[\s\S]*?\*\/|\{(?:\\.|[^\\}])*\}|(<[^<>\s]+>|\/[^/\n]*\/|"[^"\n]*"|[^\s;=|*+()[\]{}<>/"]+|\S)/gy;
const NOTHING: Expansion = { kind: "sequence", items: [] };

function optional(item: Expansion): Expansion {
  return { kind: "choice", options: [item, NOTHING].map((option) => [1, option]) };
}

export function jsgfFault(file: string, line: number | undefined, cause: string, fix: string): ProfileError {
  return new ProfileError([{ file, line, cause, fix }]);
}

/** Reads a JSGF grammar, without following its imports. Comments and tags are passed over. */
export function parseJsgf(file: string, text: string, nestingLimit: number): JsgfGrammar {
  const tokens: { text: string; line: number }[] = [];
  let line = 1;
  for (const [whole, token] of text.matchAll(TOKEN)) {
    if (token) tokens.push({ text: token, line });
    line += whole.split("\n").length - 1;
  }
  let at = 0;
  const next = (): string => tokens[at]?.text ?? "";
  const take = (expected: string): boolean => next() === expected && ++at > 0;
  const fail = (cause: string, fix = "Write each rule as: public <name> = words;"): never => {
    throw jsgfFault(file, tokens[at]?.line ?? line, cause, fix);
  };
  const expect = (expected: string): unknown =>
    take(expected) || fail(`"${expected}" is missing before ${next() ? `"${next()}"` : "the end"}`);

  function alternatives(depth: number): Expansion {
    if (depth > nestingLimit)
      fail(`nested more than ${nestingLimit} deep`, "Flatten it, or raise limits.template-nesting");
    const options: [number, Expansion][] = [];
    do {
      const weight = /^\/.+\/$/.test(next()) ? Number(tokens[at++].text.slice(1, -1)) : 1;
      if (!(weight >= 0 && weight < Number.POSITIVE_INFINITY))
        fail("a weight must be a number from 0 up", "Write it as /10/");
      const items: Expansion[] = [];
      do items.push(repeated(item(depth)));
      while (!["", ";", "|", ")", "]"].includes(next()));
      options.push([weight, { kind: "sequence", items }]);
    } while (take("|"));
    return { kind: "choice", options };
  }

  function item(depth: number): Expansion {
    const token = next();
    if (take("(") || take("[")) {
      const inner = alternatives(depth + 1);
      expect(token === "(" ? ")" : "]");
      return token === "(" ? inner : optional(inner);
    }
    if (/^([;=|*+)\]{}<>"]?$|\/)/.test(token))
      fail(token ? `"${token}" is out of place here` : "the rule is never finished");
    const { line } = tokens[at++];
    if (token === "<NULL>") return NOTHING;
    if (token === "<VOID>") return { kind: "choice", options: [] };
    if (token.startsWith("<")) return { kind: "rule", name: token.slice(1, -1), line };
    const words = token.replaceAll('"', "").toLowerCase().split(/\s+/).filter(Boolean);
    return { kind: "sequence", items: words.map((word) => ({ kind: "word", word })) };
  }

  function repeated(once: Expansion): Expansion {
    if (take("+")) return { kind: "repeat", item: once };
    return take("*") ? optional({ kind: "repeat", item: once }) : once;
  }

  const parsed: JsgfGrammar = { file, imports: [], rules: new Map() };
  while (at < tokens.length) {
    if (take("import")) {
      const [, grammar, rule] =
        /^<(.+)\.([^.]+)>$/.exec(next()) ??
        fail("an import needs a grammar and a rule", "Write it as: import <grammar.rule>; or import <grammar.*>;");
      parsed.imports.push({ grammar, rule, line: tokens[at++].line });
    } else if (take("#JSGF") || take("grammar")) {
      if (tokens[at - 1].text === "grammar" && next() !== ";") parsed.name = next();
      while (![";", ""].includes(next())) at++;
    } else {
      const isPublic = take("public");
      const name = /^<(.+)>$/.exec(next())?.[1] ?? fail(`"${next()}" is not a rule name`);
      at++;
      expect("=");
      parsed.rules.set(name, { name, isPublic, body: alternatives(0) });
    }
    expect(";");
  }
  return parsed;
}
