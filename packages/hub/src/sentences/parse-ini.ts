import type { Fault } from "#shared/base/errors";
import type { Line } from "#shared/base/text-file";
import { parseTemplate, type TemplateOptions } from "./parse-template.js";
import { type IntentTemplates, NOTHING } from "./syntax.js";

/** Only a line that is nothing but a name in brackets is a header: "[please] open the gate" is a sentence. */
const HEADER = /^\[([^[\]()|{}<>]*)\]$/;
/** An intent's name is the last part of an MQTT topic, so it cannot hold wildcards or control characters. */
export const INTENT_NAME = /^[^+#\p{Cc}]{1,200}$/u;
const RULE = /^([^\s=()[\]{}<>|]+)\s*=\s*/;

/** Adds the intents in the lines of a sentences file to `intents`. A repeated header continues its intent. */
export function parseIni(
  lines: Line[],
  intents: Map<string, IntentTemplates>,
  options: TemplateOptions,
  faults: Fault[],
): void {
  let intent: IntentTemplates | undefined;
  for (const line of lines) {
    const place = { file: line.file, line: line.line };
    const name = HEADER.exec(line.text)?.[1].trim();
    if (name !== undefined) {
      if (!INTENT_NAME.test(name)) {
        faults.push({
          ...place,
          cause: `"${name}" cannot end an MQTT topic`,
          fix: "Give the intent a name without + or #",
        });
      }
      intent = intents.get(name) ?? { sentences: [], rules: new Map(), place };
      intents.set(name, intent);
    } else if (/^\[\s*[A-Z]\w*$/.test(line.text)) {
      faults.push({ ...place, cause: "the intent's name is never closed", fix: `Write ${line.text}]` });
      intent = { sentences: [], rules: new Map(), place };
    } else {
      if (!intent)
        faults.push({ ...place, cause: "this line is in no intent", fix: "Put a line such as [MyIntent] above it" });
      intent ??= { sentences: [], rules: new Map(), place };
      addLine(line, intent, options, faults);
    }
  }
}

function addLine(line: Line, intent: IntentTemplates, options: TemplateOptions, faults: Fault[]): void {
  const [head = "", rule] = RULE.exec(line.text) ?? [];
  const body = { ...line, text: line.text.slice(head.length), column: line.column + head.length };
  // A faulty line becomes an empty template, so that references to its rule cause no further faults.
  const template = parseTemplate(body, options, faults) ?? NOTHING;
  const place = { file: line.file, line: line.line };
  if (rule === undefined) {
    intent.sentences.push(template);
    return;
  }
  if (body.text === "") faults.push({ ...place, cause: `the rule "${rule}" is empty`, fix: 'Add its words after "="' });
  if (intent.rules.has(rule))
    faults.push({ ...place, cause: `the rule "${rule}" is defined twice`, fix: "Rename one" });
  intent.rules.set(rule, template);
}
