import { existsSync } from "node:fs";
import { join } from "node:path";
import { causeOf, ProfileError } from "#shared/base/errors";
import { runProgram } from "#shared/base/program";
import { didYouMean } from "#shared/base/suggest";
import type { SlotValue } from "#shared/protocol/intent";
import { type Profile, profilePath } from "#shared/settings/profile";
import type { ConverterUse } from "./syntax.js";

export type Convert = (use: ConverterUse, tokens: SlotValue[]) => Promise<SlotValue[]>;

type BuiltIn = (tokens: SlotValue[], args: string[]) => SlotValue[];

function toNumber(token: SlotValue): number {
  if (token === "" || !Number.isFinite(Number(token))) throw new Error(`got ${JSON.stringify(token)}, not a number`);
  return Number(token);
}

function withField(name: string): BuiltIn {
  return (tokens, [value]) =>
    tokens.map((token) => {
      if (typeof token !== "object" || value === undefined) throw new Error(`must be written as !object!${name},NAME`);
      return { [name]: value, ...token };
    });
}

const BUILT_IN = new Map<string, BuiltIn>([
  ["int", (tokens) => tokens.map((token) => Math.trunc(toNumber(token)))],
  ["float", (tokens) => tokens.map(toNumber)],
  ["bool", (tokens) => tokens.map((token) => !["false", "0", ""].includes(String(token).toLowerCase()))],
  ["lower", (tokens) => tokens.map((token) => String(token).toLowerCase())],
  ["upper", (tokens) => tokens.map((token) => String(token).toUpperCase())],
  ["object", (tokens) => [{ value: tokens.length === 1 ? tokens[0] : tokens.join(" ") }]],
  ["kind", withField("kind")],
  ["unit", withField("unit")],
]);

function programPath(profile: Profile, name: string): string {
  return join(profilePath(profile, "training.converters-directory"), name);
}

/** What to do about a converter that is neither built in nor a program in the profile. */
export function cureForConverter(name: string, profile: Profile): string | undefined {
  if (BUILT_IN.has(name) || existsSync(programPath(profile, name))) return undefined;
  const names = [...BUILT_IN.keys()];
  return `${didYouMean(name, names)}Use ${names.join(", ")}, or add the program ${programPath(profile, name)}`;
}

/** Returns a function that applies a converter such as "!int": a program in the profile, or else a built-in one. */
export function profileConverters(profile: Profile): Convert {
  return async (use, tokens) => {
    try {
      const builtIn = existsSync(programPath(profile, use.name)) ? undefined : BUILT_IN.get(use.name);
      return builtIn ? builtIn(tokens, use.args) : await runConverter(profile, use, tokens);
    } catch (error) {
      const cause = `the converter "${use.name}" ${causeOf(error)}`;
      throw new ProfileError([{ ...use.place, cause, fix: "Mend the converter or the template" }]);
    }
  };
}

/** The program gets one JSON value, a list if there are several words, and prints one JSON value per line. */
async function runConverter(profile: Profile, { name, args }: ConverterUse, tokens: SlotValue[]): Promise<SlotValue[]> {
  const output = await runProgram(programPath(profile, name), args, {
    input: `${JSON.stringify(tokens.length === 1 ? tokens[0] : tokens)}\n`,
    directory: profile.directory,
    limitKey: "limits.converter-seconds",
    limitSeconds: profile.settings["limits.converter-seconds"],
  });
  const text = output.toString().trim();
  for (const values of [[text], text.split(/\s*\n\s*/)]) {
    try {
      return values.map((value) => JSON.parse(value));
    } catch {
      // Not one value, so perhaps one per line.
    }
  }
  throw new Error(`printed ${JSON.stringify(text.slice(0, 40))}, which is not JSON`);
}
