import type { Findings } from "#shared/base/errors";
import type { Line } from "#shared/base/text-file";
import { HEADER, iniLines, RULE } from "./ini-lines.js";
import { parseTemplate, type TemplateOptions, UNHEARD } from "./parse-template.js";
import type { IntentTemplates } from "./syntax.js";

/** An intent's name is the last part of an MQTT topic, so it cannot hold wildcards or control characters. */
export const INTENT_NAME = /^[^+#\p{Cc}]{1,200}$/u;

/** A sentence or a rule as it is written. */
export interface IniEntry extends Line {
  intent: string;
  rule?: string;
}

export interface Ini {
  intents: Map<string, IntentTemplates>;
  entries: IniEntry[];
}

/** Parses sentence files, each given as its lines. A repeated header continues its intent. */
export function parseIni(files: Line[][], options: TemplateOptions, findings: Findings): Ini {
  const { faults, notices } = findings;
  const ini: Ini = { intents: new Map(), entries: [] };
  const ruleEntries = new Map<string, IniEntry>();

  function add(line: Line, name: string, intent: IntentTemplates): void {
    const [head = "", rule] = RULE.exec(line.text) ?? [];
    const entry = { ...line, intent: name, rule };
    ini.entries.push(entry);
    const body = { ...line, text: line.text.slice(head.length), column: line.column + head.length };
    const template = parseTemplate(body, options, findings);
    if (rule === undefined) {
      if (template !== UNHEARD) intent.sentences.push(template);
      return;
    }
    if (body.text === "") {
      const cause = `the rule "${rule}" is empty`;
      notices.push({ file: line.file, line: line.line, cause, fix: 'Add its words after "="' });
    }
    const earlier = ruleEntries.get(`${name}.${rule}`);
    if (earlier && earlier.text.replace(/\s/g, "") !== line.text.replace(/\s/g, "")) {
      const cause = `the rule "${rule}" is defined again in ${line.file}:${line.line}, and only that one counts`;
      notices.push({ file: earlier.file, line: earlier.line, cause, fix: "Rename or remove one" });
    }
    ruleEntries.set(`${name}.${rule}`, entry);
    intent.rules.set(rule, template);
  }

  for (const lines of files) {
    let current: [name: string, intent: IntentTemplates] | undefined;
    for (const line of iniLines(lines, notices)) {
      const place = { file: line.file, line: line.line };
      const empty: IntentTemplates = { sentences: [], rules: new Map(), place };
      const name = HEADER.exec(line.text)?.[1].trim();
      if (name !== undefined) {
        if (!INTENT_NAME.test(name)) {
          const fix = "Give the intent a name without + or #";
          faults.push({ ...place, cause: `"${name}" cannot end an MQTT topic`, fix });
        }
        current = [name, ini.intents.get(name) ?? empty];
        ini.intents.set(...current);
      } else if (/^\[\s*[A-Z]\w*$/.test(line.text)) {
        faults.push({ ...place, cause: "the intent's name is never closed", fix: `Write ${line.text}]` });
        current = ["", empty];
      } else {
        if (!current)
          faults.push({ ...place, cause: "this line is in no intent", fix: "Put a line such as [MyIntent] above it" });
        current ??= ["", empty];
        add(line, ...current);
      }
    }
  }
  return ini;
}
