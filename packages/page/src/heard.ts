import type { IntentMessage, RejectedMessage } from "#shared/protocol/messages";
import type { HeardWord, RejectionReason } from "#shared/protocol/transcript";
import { byId, element } from "./dom.js";

const MOST_SHOWN = 50;

const REASONS: Record<RejectionReason, string> = {
  "no-audio": "The microphone gave no sound at all.",
  "no-speech": "Nobody spoke.",
  "no-match": "What was said is none of your sentences.",
  "low-confidence": "It did not sound enough like the nearest sentence, shown here.",
  negated: "It began with a negation.",
  "other-room": "Another room heard it better.",
  cancelled: "The session ended first.",
  "too-long": "It was longer than a command may be.",
  "too-late": "It could not be decoded in time.",
  "audio-lost": "Part of the audio was lost, at the microphone or on the network.",
  overloaded: "Too many rooms were speaking at once.",
  error: "Something failed. The hub's log has the cause.",
};

/** A recognised or rejected command, as the page shows it. */
export interface Result {
  name?: string;
  reason?: RejectionReason;
  text: string;
  words: HeardWord[];
  confidence: number;
  seconds: number;
  slots?: object;
  /** The room and time of a live command, or the outcome of a test command. */
  remark: string;
}

const percent = (share: number): string => `${Math.round(100 * share)}%`;

/** The elements that show a result: its intent or rejection, slots, words and timing. */
export function resultParts({
  name,
  reason,
  text,
  words,
  confidence,
  seconds,
  slots = {},
  remark,
}: Result): HTMLElement[] {
  const shownWords = words.map(({ word, confidence }) =>
    element(
      "span",
      { className: confidence < 0.5 ? "word doubtful" : "word" },
      word,
      element("small", {}, percent(confidence)),
    ),
  );
  const values = Object.entries(slots).map(([slot, value]) =>
    element(
      "span",
      { className: "pill" },
      `${slot}: `,
      element("b", {}, typeof value === "string" ? value : JSON.stringify(value)),
    ),
  );
  const verdict = element(
    "span",
    { className: reason ? "pill warn" : "pill good" },
    reason ? `Rejected: ${reason}` : name,
  );
  return [
    element("p", { className: "row wrap" }, verdict, ...values),
    element("p", { className: "words", hidden: text === "" }, ...(words.length > 0 ? shownWords : [text])),
    element("p", { hidden: !reason }, reason && REASONS[reason]),
    element(
      "p",
      { className: "note" },
      `${remark} · confidence ${percent(confidence)} · ${Math.ceil(1000 * seconds)} ms`,
    ),
  ];
}

/** Adds a command to the top of the list of recent commands. */
export function showHeard(message: IntentMessage | RejectedMessage): void {
  const remark = `${"site_room" in message ? message.site_room : message.room} · ${new Date(message.timestamp).toLocaleTimeString()}`;
  const result: Result =
    "reason" in message
      ? { ...message, seconds: message.transcribe_seconds, remark }
      : { ...message, ...message.intent, seconds: message.transcribe_seconds + message.recognize_seconds, remark };
  const list = byId("heard-list");
  list.prepend(element("li", { className: "item" }, ...resultParts(result)));
  list.children[MOST_SHOWN]?.remove();
}
