import { InputError, LimitError } from "#shared/base/errors";

/** A hassil template. Spaces count, because brackets may stand within a word. */
export type Template =
  | { kind: "text"; text: string }
  | { kind: "list" | "rule"; name: string }
  | { kind: "sequence" | "choice" | "permutation"; parts: Template[] };

const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}", "<": ">" };
const EMPTY: Template = { kind: "text", text: "" };

/** A list's value is a template only if it has one of these signs. */
export function parseValue(source: string, nestingLimit: number): Template {
  return /[(){}<>[\]|@]/.test(source) ? parseHassil(source, nestingLimit) : { kind: "text", text: source };
}

export function parseHassil(source: string, nestingLimit: number): Template {
  let at = 0;

  function group(depth: number): Template {
    if (depth > nestingLimit) throw new LimitError("its brackets are nested too deep (limits.template-nesting)");
    let whole = run(depth);
    // Where the separator changes, all before it becomes the first part: (a;b|c) is ((a;b)|c).
    while (/[|;]/.test(source[at] ?? "")) {
      const separator = source[at];
      const parts = [whole];
      while (source[at] === separator) {
        at++;
        parts.push(run(depth));
      }
      if (whole.kind === "choice" && source[at] !== "|")
        throw new InputError('it has ";" after "|" in one pair of brackets');
      whole = { kind: separator === "|" ? "choice" : "permutation", parts };
    }
    return whole;
  }

  function run(depth: number): Template {
    const parts: Template[] = [];
    while (at < source.length && !"|;)]}>".includes(source[at])) {
      const opener = source[at];
      if (opener in CLOSERS) parts.push(bracketed(opener, depth));
      else {
        const [text] = /^(\s+|(\\.?|[^\s\\|;()[\]{}<>])+)/.exec(source.slice(at)) ?? [opener];
        at += text.length;
        parts.push({ kind: "text", text: text.replace(/\\(.?)/g, "$1") });
      }
    }
    return { kind: "sequence", parts };
  }

  function bracketed(opener: string, depth: number): Template {
    const start = ++at;
    const isName = opener === "{" || opener === "<";
    if (isName) at = source.indexOf(CLOSERS[opener], start);
    const inner = isName ? undefined : group(depth + 1);
    if (source[at++] !== CLOSERS[opener]) throw new InputError(`a "${opener}" is never closed`);
    if (!inner) return { kind: opener === "{" ? "list" : "rule", name: source.slice(start, at - 1).trim() };
    return opener === "[" ? { kind: "choice", parts: [inner, EMPTY] } : inner;
  }

  const template = group(0);
  if (at < source.length) throw new InputError(`a "${source[at]}" closes nothing`);
  return template;
}
