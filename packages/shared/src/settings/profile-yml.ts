import { dirname } from "node:path";
import { CORE_SCHEMA, defineScalarTag, EVENT_ID, getScalarValue, loadAll, parseEvents, YAMLException } from "js-yaml";
import type { Fault, Place } from "../base/errors.js";
import { isSettingKey } from "./schema.js";

/** A value for a setting, and where the user gave it. */
export interface Assignment extends Place {
  key: string;
  value: unknown;
}

/** YAML forbids tabs as indentation, but their meaning is plain. */
export function withoutTabs(yaml: string): string {
  return yaml.replace(/^[ \t]+/gm, (indentation) => indentation.replaceAll("\t", "    "));
}

export function parseProfileYml(file: string, text: string, env: NodeJS.ProcessEnv, faults: Fault[]): Assignment[] {
  const yaml = withoutTabs(text);
  const variables: NodeJS.ProcessEnv = { ...env, profile_dir: dirname(file) };
  const envTag = defineScalarTag("!env", {
    resolve: (source) => source.replace(/\$\{(\w+)\}/g, (whole, name: string) => variables[name] ?? whole),
    identify: () => false,
  });
  try {
    const document = loadAll(yaml, { schema: CORE_SCHEMA.withTags(envTag) })[0] ?? {};
    if (!isMapping(document)) throw new YAMLException("it holds no keys");
    const lines = keyLines(yaml);
    return leaves(document, "").map(([key, value]) => ({ key, value, file, line: lines.get(key) }));
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const line = (error.mark?.line ?? 0) + 1;
    // The parser's reason can quote the value.
    const [cause, fix] = /(password|token)["']?\s*:/i.test(yaml.split("\n")[line - 1] ?? "")
      ? ["not valid YAML", "Put the secret in single quotes, and indent evenly"]
      : [`not valid YAML: ${error.reason}`, 'Write "key: value", indented evenly'];
    faults.push({ file, line, cause, fix });
    return [];
  }
}

function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function leaves(mapping: Record<string, unknown>, prefix: string): [string, unknown][] {
  return Object.entries(mapping).flatMap(([name, value]): [string, unknown][] => {
    const key = prefix + name;
    if (value === null || value === "") return [];
    const isSection = isMapping(value) && !isSettingKey(key.toLowerCase()) && key.split(".").length < 5;
    return isSection ? leaves(value, `${key}.`) : [[key, value]];
  });
}

/** The line of each dotted key. */
function keyLines(yaml: string): Map<string, number> {
  const lines = new Map<string, number>();
  const open: { isMapping: boolean; children: number; key?: string }[] = [];
  for (const event of parseEvents(yaml, {})) {
    if (event.type === EVENT_ID.POP) {
      open.pop();
      continue;
    }
    const parent = open.at(-1);
    if (parent?.isMapping && parent.children++ % 2 === 0 && event.type === EVENT_ID.SCALAR) {
      parent.key = getScalarValue(yaml, event);
      lines.set(open.flatMap(({ key }) => key ?? []).join("."), yaml.slice(0, event.valueStart).split("\n").length);
    }
    if (event.type !== EVENT_ID.SCALAR && event.type !== EVENT_ID.ALIAS) {
      open.push({ isMapping: event.type === EVENT_ID.MAPPING, children: 0 });
    }
  }
  return lines;
}
