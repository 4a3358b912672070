import { z } from "zod";

// Rhasspy checks no types, so its clients write values in whatever way their language or template gives them.

/** Rhasspy writes null for what is unset. */
export const unset = <T>(schema: z.ZodType<T>) => z.preprocess((value) => value ?? undefined, schema.optional());

/** A template that has nothing to fill in gives "". */
export const unsetIfBlank = <T>(schema: z.ZodType<T>) =>
  z.preprocess((value) => (value === "" || value === null ? undefined : value), schema.optional());

/** Also a number or a boolean, as its text. */
export const looseText = (schema = z.string()) =>
  z.preprocess((value) => (typeof value === "number" || typeof value === "boolean" ? String(value) : value), schema);

/** Also a number in a string. */
export const looseNumber = (schema = z.number()) =>
  z.preprocess((value) => (typeof value === "string" && value.trim() !== "" ? Number(value) : value), schema);

/** Also a number, or a word such as "True" or "off". */
export const looseBoolean = z.preprocess(
  (value) => (typeof value === "number" ? value !== 0 : (z.stringbool().safeParse(value).data ?? value)),
  z.boolean(),
);

/** Rhasspy also takes each key in the spelling of its Python classes, such as `site_id`. The usual spelling wins. */
export function hermesObject<Shape extends z.ZodRawShape>(shape: Shape) {
  const spellings = Object.keys(shape).map((key) => [key, key.replace(/[A-Z]/g, "_$&").toLowerCase()]);
  return z.preprocess((value) => {
    if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
    const given = value as Record<string, unknown>;
    const entries = spellings.map(([key, other]) => [key, key in given ? given[key] : given[other]]);
    return Object.fromEntries(entries.filter(([, each]) => each !== undefined));
  }, z.object(shape));
}
