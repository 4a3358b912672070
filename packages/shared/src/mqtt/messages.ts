import { z } from "zod";
import { EarshotError } from "../faults.js";
import type { Intent } from "../intent.js";
import type { HeardWord, RejectionReason } from "../transcript.js";
import { TOPIC_LEVEL } from "./topics.js";

const id = z.string().regex(TOPIC_LEVEL, "must be 1 to 200 characters, without / + #");
// Rhasspy writes null for what is unset, and some devices write "".
const optionalId = z.preprocess((value) => value || undefined, id.optional());
const siteId = optionalId.transform((value) => value ?? "default");

/** The JSON messages that Earshot reads. Keys that it has no use for are ignored. */
export const messages = {
  wake: z.object({ siteId, sessionId: optionalId }),
  ofSession: z.object({ siteId, sessionId: optionalId }),
  siteState: z.object({ room: z.string().max(200).nullish() }),
};

export function parseMessage<T>(schema: z.ZodType<T>, payload: Buffer, limitBytes: number): T {
  if (payload.length > limitBytes) throw new EarshotError(`it is over ${limitBytes} bytes (limits.json-bytes)`);
  let json: unknown;
  try {
    json = JSON.parse(payload.toString());
  } catch {
    throw new EarshotError("it is not JSON");
  }
  const parsed = schema.safeParse(json);
  if (parsed.success) return parsed.data;
  throw new EarshotError(parsed.error.issues.map(({ path, message }) => [...path, message].join(": ")).join("; "));
}

export interface SiteState {
  activity: "idle" | "listening" | "thinking" | "speaking";
  muted: boolean;
  room: string;
  /** "ok", or the fault. */
  microphone: string;
}

/** Where and when a command was spoken. */
export interface CommandOrigin {
  id: string;
  site_id: string;
  room: string;
  session_id: string;
  timestamp: string;
}

export interface IntentMessage extends Intent, CommandOrigin {
  words: HeardWord[];
}

export interface RejectedMessage extends CommandOrigin {
  reason: RejectionReason;
  text: string;
  confidence: number;
  words: HeardWord[];
}
