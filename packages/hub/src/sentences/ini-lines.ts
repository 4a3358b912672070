// Turns the lines of a sentence file into one line for each header, rule or sentence.
import type { Fault } from "#shared/base/errors";
import type { Line } from "#shared/base/text-file";

/** Only a line that is nothing but a name in brackets is a header: "[please] open the gate" is a sentence. */
export const HEADER = /^\[([^[\]()|{}<>]*)\](?:[\s:.,\]]*|\s*[#;].*)$/;
export const RULE = /^([^\s=()[\]{}<>|]+|[\p{L}\p{N}_-]+(?: [\p{L}\p{N}_-]+)+)[ \t]*=[ \t]*/u;

const COMMENT = /\s(;|#(?!\d))|(^|\s)\/\//;
const BULLET = /^[-•–]\s+/;

function openBrackets(text: string): number {
  return text.replace(/[^([{]/g, "").length - text.replace(/[^)\]}]/g, "").length;
}

/** Leaves out what people write around a template: a bullet before it, and a comment after it. */
export function withoutNotes(lines: Line[], comment: RegExp, bullets: RegExp): Line[] {
  return lines.flatMap((line) => {
    const at = line.text.search(comment);
    // In "{color: #f00}" and "(a ; b)" the sign is part of the template.
    const isComment = at >= 0 && (openBrackets(line.text.slice(0, at)) <= 0 || openBrackets(line.text.slice(at)) >= 0);
    const bullet = bullets.exec(line.text)?.[0].length ?? 0;
    if (!isComment && bullet === 0) return line;
    const text = line.text.slice(bullet, isComment ? at : undefined).trimEnd();
    return text === "" ? [] : { ...line, text, column: line.column + bullet };
  });
}

export function iniLines(written: Line[], notices: Fault[]): Line[] {
  const lines = withoutNotes(written, COMMENT, BULLET);
  const joined: Line[] = [];
  for (let index = 0; index < lines.length; index++) {
    const line = withoutWordsAfterHeader(lines[index], lines[index - 1], notices);
    const more = continuation(lines, index, notices);
    index += more.length;
    // The parser finds the place of a fault by the line ends and indents.
    const rest = more.map(({ line: number, column, text }, at) => {
      return `${"\n".repeat(number - (more[at - 1] ?? line).line)}${" ".repeat(column - 1)}${text}`;
    });
    joined.push({ ...line, text: line.text + rest.join("") });
  }
  return joined;
}

/** To Rhasspy, any line that begins with "[" is a header. Here it is only where it cannot be an optional word. */
function withoutWordsAfterHeader(line: Line, above: Line | undefined, notices: Fault[]): Line {
  const [, header, rest] = /^(\[[^[\]()|{}<>\s]+\])\s*(.+)/.exec(line.text) ?? [];
  if (!header || HEADER.test(line.text)) return line;
  const beginsIntent = above
    ? above.line < line.line - 1 && /^\[[A-Z][a-z]+[A-Z_]/.test(header)
    : /^\[[A-Z]/.test(header);
  if (!beginsIntent) return line;
  const cause = `${header} begins an intent, and "${rest}" after it is ignored`;
  notices.push({
    file: line.file,
    line: line.line,
    cause,
    fix: `Put that on a line of its own, or write \\${header} for an optional word`,
  });
  return { ...line, text: header };
}

/**
 * The lines that continue the rule at `index`. In Rhasspy all that are indented further do. But people also indent the
 * sentences under a rule, so after a rule that is complete they count only if nothing speaks against it.
 */
function continuation(lines: Line[], index: number, notices: Fault[]): Line[] {
  const first = lines[index];
  const rule = RULE.exec(first.text)?.[1];
  if (rule === undefined) return [];
  let end = index + 1;
  while (lines[end]?.column > first.column && !RULE.test(lines[end].text)) end++;
  const indented = lines.slice(index + 1, end);
  let needed = 0;
  for (let open = 0; needed < indented.length; needed++) {
    const above = lines[index + needed].text;
    open += openBrackets(above);
    if (open <= 0 && !/[|=]$/.test(above) && !/^[|{]/.test(indented[needed].text)) break;
  }
  const doubtful = indented.slice(needed);
  const usesRule = (line: Line): boolean => line.text.includes(`<${rule}>`) || line.text.includes(`.${rule}>`);
  if (
    doubtful.length === 0 ||
    doubtful.some((line) => usesRule(line) || /^\[[A-Z]\w*\]$/.test(line.text)) ||
    !lines.some(usesRule)
  )
    return indented.slice(0, needed);
  const cause = `this line is indented, so it continues the rule "${rule}"`;
  const fix = 'Remove the indent if it is a sentence, or put "|" before it if it is another choice';
  notices.push({ file: first.file, line: doubtful[0].line, cause, fix });
  return indented;
}
