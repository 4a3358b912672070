import { causeOf } from "#shared/base/errors";
import type { Log } from "#shared/base/log";
import type { IntentMessage } from "#shared/protocol/messages";
import type { Settings } from "#shared/settings/schema";
import { replyTo } from "./replies.js";

/** Acts on some intents within the hub. */
export interface Skill {
  takes(intent: IntentMessage): boolean;
  /** Carries the intent out, and gives the words to say. Throws if it failed. */
  answer(intent: IntentMessage): Promise<string | undefined> | string | undefined;
}

/** A skill's failure whose message is said aloud in the room. */
export class SpokenError extends Error {}

export interface Answer {
  text?: string;
  hasFailed: boolean;
}

/** The hub's own skills. The first that takes an intent gets it. */
export class Skills {
  private readonly all: Skill[] = [];

  constructor(
    private readonly settings: Settings,
    private readonly log: Log,
  ) {}

  add(skill: Skill): void {
    this.all.push(skill);
  }

  /** Whether the hub itself acts on an intent, or replies to it. */
  hasAnswer(intent: IntentMessage): boolean {
    return this.all.some((skill) => skill.takes(intent)) || replyTo(intent, this.settings) !== undefined;
  }

  /** A reply in `dialogue.replies` wins over the skill's own words, unless the skill failed. */
  async answer(intent: IntentMessage): Promise<Answer> {
    try {
      const skillsWords = await this.all.find((skill) => skill.takes(intent))?.answer(intent);
      return { text: replyTo(intent, this.settings) ?? skillsWords, hasFailed: false };
    } catch (error) {
      this.log.warn(`${intent.intent.name} failed: ${causeOf(error).slice(0, 500)}`);
      return { text: error instanceof SpokenError ? error.message : undefined, hasFailed: true };
    }
  }
}
