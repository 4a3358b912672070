import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { expect } from "vitest";
import { packageFile } from "#shared/base/package-file";
import { isSettingKey } from "#shared/settings/schema";
import { earshot } from "../support/processes.js";
import { textOf } from "./pages.js";

const EARSHOT_CALL =
  /(?:^|\| |\$\(|sudo |npx |node \S*)earshot(?:-hub|-satellite|-worker|\.js)? ([^|>)]*)|^docker compose run --rm hub (.*)/g;

const helpTexts = new Map<string, string>();

async function helpFor(...args: string[]): Promise<string> {
  const help = helpTexts.get(args.join()) ?? (await earshot(args).finish()).stdout;
  helpTexts.set(args.join(), help);
  return help;
}

/** Checks what can be known of a shell command without running it. */
export async function checkCommand(command: string): Promise<void> {
  expect(spawnSync("bash", ["-n", "-c", command], { encoding: "utf8" }).stderr, command).toBe("");
  await checkNames(command);
}

/** The commands, flags, scripts and files of Earshot that it names must exist. */
export async function checkNames(command: string): Promise<void> {
  for (const [, direct, inDocker] of command.matchAll(EARSHOT_CALL)) await checkArguments(direct ?? inDocker, command);
  for (const [file] of command.matchAll(/\b(deploy|test)\/[\w./-]+/g))
    expect(existsSync(packageFile(file)), `${file} in: ${command}`).toBe(true);
  const script = /^npm (?:run (\S+)|(start|test)\b)/.exec(command);
  if (script) {
    const scripts = Object.keys(JSON.parse(textOf("package.json")).scripts);
    expect(scripts, command).toContain(script[1] ?? script[2]);
  }
  for (const flag of /install\.sh (.*)/.exec(command)?.[1].match(/--\S+/g) ?? [])
    expect(textOf("deploy/install.sh"), command).toContain(`${flag})`);
}

async function checkArguments(text: string, command: string): Promise<void> {
  for (const [, key] of text.matchAll(/(?:--setting|-s) (\S+)/g)) expect(isSettingKey(key), command).toBe(true);
  const words = text
    .replace(/"[^"]*"|'[^']*'/g, "TEXT")
    .replace(/(^| )((--setting|-s) \S+ \S+|(--profile|-p) \S+|--debug)/g, "")
    .match(/\S+/g) ?? ["help"];
  // An option that comes first is Earshot's own or PocketSphinx's, and the general help lists both.
  const name = /^-|^help$/.test(words[0]) ? undefined : words[0];
  const general = await helpFor("help");
  if (name) expect(general, command).toMatch(new RegExp(`^  ${name} `, "m"));
  for (const flag of words.filter((word) => /^--?[a-z]/.test(word))) {
    const help = name ? await helpFor(name, "--help") : general;
    expect(help.split(/[\s,]+/), command).toContain(flag);
  }
}
