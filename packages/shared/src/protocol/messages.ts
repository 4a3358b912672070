import { z } from "zod";
import { InputError, LimitError } from "../base/errors.js";
import { hermesObject, looseBoolean, looseNumber, looseText, unset, unsetIfBlank } from "./hermes-values.js";
import type { Intent } from "./intent.js";
import { type Problem, problemsShape } from "./problem.js";
import { TOPIC_LEVEL } from "./topics.js";
import type { HeardWord, RejectionReason } from "./transcript.js";

const id = looseText(z.string().regex(TOPIC_LEVEL, "must be 1 to 200 characters, without / + #"));
const optionalId = z.preprocess((value) => (value === false ? undefined : value), unsetIfBlank(id));
const siteId = optionalId.transform((value) => value ?? "default");

const text = unset(looseText());
const requiredText = z.preprocess((value) => (value === null ? "" : value), looseText());
/** Its sender compares it with the id of the answer, so a number stays a number. */
const requestId = unset(z.union([z.number(), looseText()]));
const flag = (fallback: boolean) => unsetIfBlank(looseBoolean).transform((value) => value ?? fallback);
const share = z.number().min(0).max(1);
const intentFilter = unsetIfBlank(
  z.preprocess((names) => (typeof names === "string" ? [names] : names), z.array(requiredText)),
).transform((names) => (names?.length ? names : undefined));
// Hermes specifies a string, but Node-RED flows often send an object and expect it back unchanged.
const customData = unset(z.unknown());
// PHP and Lua write an empty map as [].
const customEntities = unsetIfBlank(
  z.preprocess((value) => (Array.isArray(value) && value.length === 0 ? {} : value), z.record(z.string(), z.json())),
);
const question = { text, intentFilter, sendIntentNotRecognized: flag(false) };
const controls = { muted: unset(z.boolean()), volume: unset(share), sensitivity: unset(share) };

/** What the broker checks in a Hermes message. It must read these as the hub does. */
export const siteClaims = hermesObject({ siteId, customEntities: unset(z.unknown()) });

/** Schemas of the JSON messages that Earshot reads. Unknown keys are ignored, except in `siteSet`. */
export const messages = {
  ofSession: hermesObject({ siteId, sessionId: optionalId }),
  wake: hermesObject({ siteId, sessionId: optionalId, lang: text, sendAudioCaptured: flag(false), customEntities }),
  toggle: hermesObject({ siteId, reason: text.transform((reason) => reason ?? "") }),
  setVolume: hermesObject({ siteId, volume: looseNumber(share) }),
  finished: hermesObject({ id: text }),
  playFinished: hermesObject({ id: text, interrupted: z.unknown().optional() }),
  startListening: hermesObject({
    siteId,
    sessionId: optionalId,
    wakewordId: text,
    lang: text,
    intentFilter,
    stopOnSilence: flag(true),
    sendAudioCaptured: flag(false),
  }),
  query: hermesObject({
    input: requiredText,
    siteId,
    id: requestId,
    sessionId: text,
    wakewordId: text,
    lang: text,
    intentFilter,
    customData,
    customEntities,
    asrConfidence: unsetIfBlank(looseNumber()),
  }),
  say: hermesObject({
    text: requiredText,
    siteId,
    id: requestId,
    sessionId: text,
    volume: unsetIfBlank(looseNumber(z.number().min(0))),
  }),
  startSession: hermesObject({
    siteId,
    customData,
    lang: text,
    init: hermesObject({ type: z.enum(["action", "notification"]), canBeEnqueued: flag(true), ...question }),
  }),
  continueSession: hermesObject({ sessionId: id, customData, lang: text, ...question }),
  endSession: hermesObject({ sessionId: id, customData, text }),
  configure: hermesObject({
    intents: z
      .array(hermesObject({ intentId: looseText(), enable: looseBoolean.nullable().transform(Boolean) }))
      .nullable()
      .transform((intents) => intents ?? []),
  }),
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
    recording: flag(false),
    problems: unset(problemsShape),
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
  /** True for a satellite that plays a file, and so is not missed when it ends. */
  recording?: boolean;
  /** What else is wrong there, if anything. */
  problems?: Problem[];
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
