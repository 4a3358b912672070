import { z } from "zod";
import { InputError, LimitError } from "../base/errors.js";
import type { Intent } from "./intent.js";
import { TOPIC_LEVEL } from "./topics.js";
import type { HeardWord, RejectionReason } from "./transcript.js";

const id = z.string().regex(TOPIC_LEVEL, "must be 1 to 200 characters, without / + #");
// Rhasspy writes null for what is unset, and some devices write "".
const optionalId = z.preprocess((value) => value || undefined, id.optional());
const siteId = optionalId.transform((value) => value ?? "default");

const unset = <T>(schema: z.ZodType<T>) => z.preprocess((value) => value ?? undefined, schema.optional());
const text = unset(z.string());
const flag = (fallback: boolean) => unset(z.boolean()).transform((value) => value ?? fallback);
const share = z.number().min(0).max(1);
const intentFilter = unset(z.array(z.string())).transform((names) => (names?.length ? names : undefined));
// Hermes specifies a string, but Node-RED flows often send an object and expect it back unchanged.
const customData = unset(z.unknown());
const customEntities = unset(z.record(z.string(), z.json()));
const question = { text, intentFilter, sendIntentNotRecognized: flag(false) };
const controls = { muted: unset(z.boolean()), volume: unset(share), sensitivity: unset(share) };

/** Schemas of the JSON messages that Earshot reads. Unknown keys are ignored, except in `siteSet`. */
export const messages = {
  ofSession: z.object({ siteId, sessionId: optionalId }),
  wake: z.object({ siteId, sessionId: optionalId, lang: text, sendAudioCaptured: flag(false), customEntities }),
  toggle: z.object({ siteId, reason: text.transform((reason) => reason ?? "") }),
  setVolume: z.object({ siteId, volume: share }),
  finished: z.object({ id: text }),
  startListening: z.object({
    siteId,
    sessionId: optionalId,
    wakewordId: text,
    lang: text,
    intentFilter,
    stopOnSilence: flag(true),
    sendAudioCaptured: flag(false),
  }),
  query: z.object({
    input: z.string(),
    siteId,
    id: text,
    sessionId: text,
    wakewordId: text,
    lang: text,
    intentFilter,
    customData,
    customEntities,
    asrConfidence: unset(z.number()),
  }),
  say: z.object({ text: z.string(), siteId, id: text, sessionId: text, volume: unset(z.number().min(0)) }),
  startSession: z.object({
    siteId,
    customData,
    lang: text,
    init: z.object({ type: z.enum(["action", "notification"]), canBeEnqueued: flag(true), ...question }),
  }),
  continueSession: z.object({ sessionId: id, customData, lang: text, ...question }),
  endSession: z.object({ sessionId: id, customData, text }),
  configure: z.object({ intents: z.array(z.object({ intentId: z.string(), enable: z.boolean() })) }),
  candidate: z.object({ id, phrase: z.string().min(1).max(200), audio: z.base64() }),
  verdict: z.object({ id, odds: unset(z.number()) }),
  ringing: z.object({ seconds: z.number().min(0).max(600) }),
  siteSet: z.strictObject(controls),
  siteLevel: z.object({ peak_db: z.number().nullable(), last_frame_seconds: z.number() }),
  siteState: z.object({
    ...controls,
    room: unset(z.string().max(200)),
    activity: unset(z.enum(["idle", "listening", "thinking", "speaking"])),
    microphone: unset(z.string().max(1000)),
    simple: flag(false),
  }),
};

export type Message<Name extends keyof typeof messages> = z.output<(typeof messages)[Name]>;

export function parseMessage<T>(schema: z.ZodType<T>, payload: Buffer, limitBytes: number): T {
  if (payload.length > limitBytes) throw new LimitError(`it is over ${limitBytes} bytes (limits.json-bytes)`);
  let json: unknown;
  try {
    json = JSON.parse(payload.toString());
  } catch {
    throw new InputError("it is not JSON");
  }
  return checkShape(schema, json);
}

/** Validates a value against a schema. Throws an `InputError` that lists up to five problems. */
export function checkShape<T>(schema: z.ZodType<T>, json: unknown): T {
  const parsed = schema.safeParse(json);
  if (parsed.success) return parsed.data;
  throw new InputError(
    parsed.error.issues
      .slice(0, 5)
      .map(({ path, message }) => [path.join("."), message].filter(Boolean).join(": "))
      .join("; "),
  );
}

/** What the user can set for a room. */
export interface SiteControls {
  muted: boolean;
  volume: number;
  sensitivity: number;
}

export function withControls(controls: SiteControls, change: Partial<SiteControls>): SiteControls {
  const { muted = controls.muted, volume = controls.volume, sensitivity = controls.sensitivity } = change;
  return { muted, volume, sensitivity };
}

export interface SiteState extends SiteControls {
  activity: "idle" | "listening" | "thinking" | "speaking";
  room: string;
  /** "ok", or the fault. */
  microphone: string;
  /** True for a third-party device, whose state the hub keeps on its behalf. */
  simple?: boolean;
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
  transcribe_seconds: number;
  /** The satellite's room. `room` is the same, unless the command named another room. */
  site_room: string;
}

export interface RejectedMessage extends CommandOrigin {
  reason: RejectionReason;
  text: string;
  confidence: number;
  words: HeardWord[];
  transcribe_seconds: number;
}
