import { z } from "zod";

/** A regular expression in a language's data. It stays text, since its users give it different flags. */
export const patternSource = z.string().refine((source) => {
  try {
    return Boolean(new RegExp(source, "u"));
  } catch {
    return false;
  }
}, "is not a regular expression");
