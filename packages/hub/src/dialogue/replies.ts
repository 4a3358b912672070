import { baseLanguage } from "#shared/language/language";
import type { IntentMessage } from "#shared/protocol/messages";
import type { Settings } from "#shared/settings/schema";
import { tokenText } from "../sentences/interpret.js";

const PLACEHOLDER = /\{([^{}\s]+)\}/g;

/** An intent's reply from `dialogue.replies`: the first whose placeholders all have values, or else the last. */
export function replyTo(
  { intent, slots, room }: Pick<IntentMessage, "intent" | "slots" | "room">,
  settings: Settings,
  now = new Date(),
): string | undefined {
  const replies = settings["dialogue.replies"];
  if (!Object.hasOwn(replies, intent.name)) return undefined;
  const locale = baseLanguage(settings["language.code"]);
  const values = new Map([
    ["time", now.toLocaleTimeString(locale, { timeStyle: "short" })],
    ["date", now.toLocaleDateString(locale, { weekday: "long", day: "numeric", month: "long" })],
    ["room", room],
    ...Object.entries(slots).map(([name, value]): [string, string] => [name, tokenText(value)]),
  ]);
  const choices = replies[intent.name];
  const reply =
    choices.find((text) => [...text.matchAll(PLACEHOLDER)].every(([, name]) => values.has(name))) ?? choices.at(-1);
  return reply
    ?.replace(PLACEHOLDER, (_, name) => values.get(name) ?? "")
    .replace(/\s+/g, " ")
    .trim();
}
