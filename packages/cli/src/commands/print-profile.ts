import { resolve } from "node:path";
import { baseLanguage } from "#shared/language/language";
import { withoutCredentials } from "#shared/mqtt/route";
import { type SettingKey, settingsShape } from "#shared/settings/schema";
import type { Command } from "../command.js";
import type { Context } from "../context.js";
import { printJson } from "../streams.js";

export function describe(command: Command): Command {
  return command.description("Print all settings in force as JSON, without passwords");
}

export async function run(context: Context): Promise<void> {
  const { directory, settings } = context.profile();
  const language = baseLanguage(settings["language.code"]);
  const name = new Intl.DisplayNames("en", { type: "language" }).of(/^[a-z]{2,3}$/.test(language) ? language : "und");
  const tree: Record<string, object> = { language: { name: name?.toLowerCase() } };
  for (const key of Object.keys(settingsShape) as SettingKey[]) {
    const parts = key.split(".");
    const section = parts
      .slice(0, -1)
      .reduce((parent, part) => Object.assign(parent, { [part]: parent[part] ?? {} })[part] as typeof tree, tree);
    Object.assign(section, { [parts[parts.length - 1]]: shown(key, settings[key], directory) });
  }
  printJson(tree);
}

function shown(key: SettingKey, value: unknown, directory: string): unknown {
  if (typeof value !== "string") return value ?? null;
  if (/(password|token)$/.test(key) || value.includes("PRIVATE KEY")) return "(hidden)";
  return /-(file|directory|whitelist)$/.test(key) ? resolve(directory, value) : withoutCredentials(value);
}
