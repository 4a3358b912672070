import { z } from "zod";

/** A kind is never renamed. docs/running.md explains each. */
export const PROBLEM_KINDS = [
  "broker",
  "subscription",
  "storage",
  "credentials",
  "decoders",
  "offline",
  "microphone",
  "muted",
] as const;

export const problemShape = z.object({
  kind: z.enum(PROBLEM_KINDS),
  /** The room that has it. Without one, it is the hub's own. */
  site: z.string().optional(),
  detail: z.string().transform(shortened),
  fix: z.string().transform(shortened),
});

/** Something that keeps the house from hearing or from storing. `doctor`, /health and the metrics all show these. */
export type Problem = z.output<typeof problemShape>;

/** Leaves out what cannot be read, because the rest of a room's state, such as its mute, must still count. */
export const problemsShape = z
  .array(problemShape.optional().catch(undefined))
  .transform((problems) => problems.filter((problem) => problem !== undefined));

function shortened(text: string): string {
  return text.slice(0, 1000);
}

export function describeProblem({ site, detail, fix }: Problem): string {
  return `${site === undefined ? "" : `${site}: `}${detail} ${fix}`;
}
