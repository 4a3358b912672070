import { loadAll, YAMLException } from "js-yaml";
import { z } from "zod";
import { causeOf, type Fault } from "#shared/base/errors";
import { checkShape } from "#shared/protocol/messages";
import { withoutTabs } from "#shared/settings/profile-yml";

const text = z.union([z.string(), z.number().transform(String)], "must be text; put it in quotes");
const values = z.record(z.string(), z.json());
const orEmpty = <Value>(shape: z.ZodType<Value>): z.ZodType<Record<string, Value>> =>
  z.preprocess((map) => map ?? {}, z.record(z.string(), shape));

const range = z.object({
  from: z.int().min(-1e9).max(1e9),
  to: z.int().min(-1e9).max(1e9),
  step: z.int().positive().default(1),
  multiplier: z.number().optional(),
  fractions: z.enum(["halves", "tenths"]).optional(),
});
const list = z.object({
  values: z
    .array(z.union([text, z.object({ in: text, out: z.json().optional(), context: values.optional() })]))
    .optional(),
  range: range.optional(),
  wildcard: z.union([z.boolean(), z.stringbool()]).optional(),
});
const definitions = { lists: orEmpty(list), expansion_rules: orEmpty(text) };
const block = z.object({
  sentences: z.array(text),
  slots: orEmpty(z.json()),
  requires_context: orEmpty(z.json()),
  excludes_context: orEmpty(z.json()),
  ...definitions,
});
const document = z.object({
  intents: orEmpty(z.object({ data: z.array(block) })),
  skip_words: z.array(text).nullish(),
  responses: z.unknown().optional(),
  ...definitions,
});

export type HassilList = z.output<typeof list>;
export type HassilBlock = z.output<typeof block>;
export type HassilDocument = z.output<typeof document>;

/** Parses and validates a YAML file of sentences in Home Assistant's format (hassil). Adds a fault if it is invalid. */
export function readHassil(file: string, yaml: string, faults: Fault[]): HassilDocument | undefined {
  const tabbed = ambiguousTabLine(yaml);
  if (tabbed) {
    faults.push({
      file,
      line: tabbed,
      cause: "a tab among lines that are indented with spaces",
      fix: "Use spaces only",
    });
    return undefined;
  }
  try {
    return checkShape(document, loadAll(withoutTabs(yaml))[0] ?? {});
  } catch (error) {
    const fix = "Write it as Home Assistant's custom sentences, with each sentence in quotes";
    faults.push(
      error instanceof YAMLException
        ? { file, line: (error.mark?.line ?? 0) + 1, cause: `not valid YAML: ${error.reason}`, fix }
        : { file, cause: causeOf(error), fix },
    );
    return undefined;
  }
}

/**
 * The first tab-indented line in a file that also indents with spaces. A wrong guess at the tab's depth would move a
 * key to where it is silently ignored.
 */
function ambiguousTabLine(yaml: string): number | undefined {
  const indentations = yaml.split("\n").map((line) => /^[ \t]*(?=[^\s#])/.exec(line)?.[0] ?? "");
  const index = indentations.findIndex((indentation) => indentation.includes("\t"));
  return index >= 0 && indentations.some((indentation) => indentation.startsWith(" ")) ? index + 1 : undefined;
}
