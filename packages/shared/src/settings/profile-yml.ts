import { dirname } from "node:path";
import { defineScalarTag, type TagDefinition, YAMLException } from "js-yaml";
import type { Fault, Findings, Place } from "../base/errors.js";
import { isMap, settingNamed } from "./keys.js";
import { loadPairs, Mapping } from "./yaml-pairs.js";
import { withStraightDelimiters } from "./yaml-quotes.js";

/** A value for a setting, and where the user gave it. */
export interface Assignment extends Place {
  key: string;
  value: unknown;
  /** The value as a file has it, before YAML made a number or a null of it. */
  source?: string;
}

const MARKDOWN_FENCE = /^[ \t]*(```|~~~)+[ \t]*\w*[ \t]*$/gm;
/** An object as `credentials add` prints it, or as jq lays it out. */
const JSON_OBJECT = /^(\{.*\}|\{\n(?:[ \t].*\n)*\})[ \t]*$/m;
/** No setting lies deeper, and an alias can make a section hold itself. */
const MOST_LEVELS = 5;

/** YAML forbids tabs as indentation, but their meaning is plain. */
export function withoutTabs(yaml: string): string {
  return yaml.replace(/^[ \t]+/gm, (indentation) => indentation.replaceAll("\t", "    "));
}

/** All that a file assigns, in its order and with its repeats. `text` must still have its typographic quotes. */
export function parseProfileYml(file: string, text: string, env: NodeJS.ProcessEnv, findings: Findings): Assignment[] {
  const yaml = withStraightDelimiters(withoutTabs(text.replace(MARKDOWN_FENCE, "")));
  const variables: NodeJS.ProcessEnv = { ...env, profile_dir: dirname(file) };
  const envTag = defineScalarTag("!env", {
    resolve: (source) => source.replace(/\$\{(\w+)\}/g, (whole, name: string) => variables[name] ?? whole),
    identify: () => false,
  });
  try {
    return documentsOf(yaml, envTag).flatMap((document, index) => {
      if (document instanceof Mapping) return assignmentsIn(document, file);
      if (document === null) return [];
      const fix = 'Write "key: value", with a space after the colon';
      if (index > 0) findings.notices.push({ file, cause: 'the text after "---" holds no keys', fix });
      else findings.faults.push({ file, line: firstLineOf(yaml), cause: "not valid YAML: it holds no keys", fix });
      return [];
    });
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    findings.faults.push(syntaxFault(error, file, text));
    return [];
  }
}

function firstLineOf(yaml: string): number {
  return yaml.split("\n").findIndex((line) => /^\s*[^#\s]/.test(line)) + 1;
}

/** People add lines of YAML to a file of JSON. That is not valid, but each part is. */
function documentsOf(yaml: string, envTag: TagDefinition): unknown[] {
  try {
    return loadPairs(yaml, envTag);
  } catch {
    const parts = yaml.split(JSON_OBJECT);
    const linesBefore = (index: number): string => parts.slice(0, index).join("").replace(/[^\n]/g, "");
    return parts.flatMap((part, index) => loadPairs(linesBefore(index) + part, envTag));
  }
}

function syntaxFault({ mark, reason }: YAMLException, file: string, text: string): Fault {
  const lines = text.split("\n");
  const line = (mark?.line ?? 0) + 1;
  const written = lines[line - 1] ?? "";
  const fault = (cause: string, fix: string): Fault => ({ file, line, cause: `not valid YAML${cause}`, fix });
  if (/indent/.test(reason) && /^ *\t/m.test(text) && /^\t* /m.test(text))
    return fault(": some lines are indented with a tab, and others with spaces", "Indent with spaces only");
  // The parser's reason can quote the value.
  if (/(password|token)["']?\s*:/i.test(written))
    return fault("", "Put the secret in single quotes, and indent evenly");
  if (/\{\w+\}|: +[*&@%`!]|: [^"'{]*: /.test(written)) return fault(`: ${reason}`, "Put the value in double quotes");
  return fault(`: ${reason}`, 'Write "key: value", with a space after the colon, and indent evenly');
}

/** A section gives its dotted keys. A map gives itself, empty, and then each entry under a dotted key. */
export function assignmentsIn({ pairs }: Mapping, file: string, prefix = ""): Assignment[] {
  return pairs.flatMap(({ name, value, line, source }) => {
    const own = { key: prefix + name, value, source, file, line };
    if (!(value instanceof Mapping)) return [own];
    const setting = settingNamed(own.key);
    const within = (): Assignment[] => assignmentsIn(value, file, `${own.key}.`);
    if (!setting) return own.key.split(".").length < MOST_LEVELS ? within() : [own];
    return isMap(setting.key) && setting.entry === undefined ? [{ ...own, value: {} }, ...within()] : [own];
  });
}
