import { readdirSync, readFileSync } from "node:fs";
import { marked, type Token } from "marked";
import { packageFile } from "#shared/base/package-file";

export const PAGES = [
  "README.md",
  "CONTRIBUTING.md",
  "SECURITY.md",
  ...readdirSync(packageFile("docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

/** A fenced block. In "```js lamp.mjs", the language is "js" and the label "lamp.mjs". */
export interface Block {
  language: string;
  label?: string;
  text: string;
}

export function textOf(page: string): string {
  return readFileSync(packageFile(page), "utf8");
}

function tokensOf(page: string): Token[] {
  const tokens: Token[] = [];
  void marked.walkTokens(marked.lexer(textOf(page)), (token) => void tokens.push(token));
  return tokens;
}

export function blocksOf(page: string): Block[] {
  return tokensOf(page).flatMap((token) => {
    if (token.type !== "code") return [];
    const [language, label] = (token.lang ?? "").split(" ");
    return [{ language, label, text: token.text }];
  });
}

/** The commands of a shell block, each on one line and without its comment. */
export function commandsIn({ text }: Block): string[] {
  return text
    .replace(/\\\n\s*/g, "")
    .split("\n")
    .map((line) => line.replace(/(^|\s+)# .*/, "").trim())
    .filter(Boolean);
}

export function inlineCodeOf(page: string): string[] {
  return tokensOf(page).flatMap((token) => (token.type === "codespan" ? [token.text] : []));
}

export function relativeLinksOf(page: string): string[] {
  return tokensOf(page)
    .flatMap((token) => (token.type === "link" || token.type === "image" ? [token.href] : []))
    .filter((href) => !/^\w+:/.test(href));
}

/** As GitHub makes them from the headings. */
export function anchorsOf(page: string): string[] {
  return tokensOf(page)
    .flatMap((token) => (token.type === "heading" ? [token.text.toLowerCase()] : []))
    .map((title) => title.replace(/[^\p{L}\p{N}_ -]/gu, "").replaceAll(" ", "-"));
}
