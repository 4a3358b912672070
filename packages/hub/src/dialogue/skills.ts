import { causeOf } from "#shared/base/errors";
import type { IntentMessage } from "#shared/protocol/messages";
import { type House, SpokenError } from "../house.js";
import { replyTo } from "./replies.js";

export interface Answer {
  text?: string;
  hasFailed: boolean;
}

/** Whether the hub itself acts on an intent, or replies to it. */
export function hasAnswer({ skills, settings }: House, intent: IntentMessage): boolean {
  return [...skills].some((skill) => skill.takes(intent)) || replyTo(intent, settings) !== undefined;
}

/** Runs the skill that takes the intent. A reply that the profile sets wins over the skill's own words, unless it failed. */
export async function answer({ skills, settings, log }: House, intent: IntentMessage): Promise<Answer> {
  try {
    const own = await [...skills].find((skill) => skill.takes(intent))?.answer(intent);
    return { text: replyTo(intent, settings) ?? own, hasFailed: false };
  } catch (error) {
    log.warn(`${intent.intent.name} failed: ${causeOf(error).slice(0, 500)}`);
    return { text: error instanceof SpokenError ? error.message : undefined, hasFailed: true };
  }
}
