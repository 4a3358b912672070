import { describeFault } from "#shared/base/errors";
import type { IntentMessage } from "#shared/protocol/messages";
import { type Skill, SpokenError } from "../../dialogue/skills.js";
import type { TrainedSentences } from "../../sentences/trained.js";
import { OwnTimerSentences, TIMER_INTENTS } from "./own-sentences.js";
import type { Ringer, TimerParts } from "./ringer.js";
import { CHANGE_INTENTS } from "./sentences.js";
import { type Timer, Timers } from "./timers.js";
import { Wording } from "./wording.js";

export const MOST_TOLD = 5;
/** Longer than any sentence can say, and short enough for a Date. */
export const MOST_SECONDS = 1e8;

/** A profile with timer intents of its own is taken to have a skill for them, too. */
export function areTimersOn({ profile: { settings }, sentences }: TrainedSentences): boolean {
  return settings["timers.enabled"] ?? !TIMER_INTENTS.some((name) => sentences.intents.has(name));
}

/** Undefined if timers are off, or the language has no words for them. */
export function timerWording(trained: TrainedSentences): Wording | undefined {
  return areTimersOn(trained) ? Wording.of(trained.profile.settings["language.code"]) : undefined;
}

/** The room's own come first, but one that was set in the kitchen can be asked for from the sofa. */
export function nearest<Item extends { site_id: string }>(items: Item[], siteId: string): Item[] {
  const here = items.filter((item) => item.site_id === siteId);
  return here.length > 0 ? here : items;
}

function secondsIn({ slots }: IntentMessage): number {
  return 3600 * Number(slots.hours ?? 0) + 60 * Number(slots.minutes ?? 0) + Number(slots.seconds ?? 0);
}

/** Starts, tells, changes and cancels timers by voice. */
export class TimerSkill implements Skill {
  private readonly timers: Timers;
  private readonly shownNotices = new Set<string>();
  private own: OwnTimerSentences;

  constructor(
    private readonly parts: TimerParts,
    private readonly ringer: Ringer,
    private readonly wording: Wording,
  ) {
    this.timers = new Timers(parts, ringer, (timer, lateSeconds) =>
      lateSeconds < 60
        ? wording.say("timer", "finished", { timer: this.label(timer) })
        : wording.say("timer", "missed", { timer: this.label(timer), ago: wording.age(lateSeconds) }),
    );
    this.own = this.readOwnSentences();
    parts.vocabulary.on("change", () => {
      this.own = this.readOwnSentences();
    });
  }

  takes(message: IntentMessage): boolean {
    const { name } = message.intent;
    return CHANGE_INTENTS.includes(name) || (TIMER_INTENTS.includes(name) && !this.own.isForUsersSkill(message));
  }

  answer(message: IntentMessage): string | undefined {
    const { wording } = this;
    const { intent, slots, site_id } = message;
    const name = typeof slots.name === "string" ? slots.name : undefined;
    if (intent.name === "SetTimer") return this.start(message, name);
    const seconds = secondsIn(message);
    const isAnyMeant = name === undefined && seconds === 0 && !slots.all;
    const named = this.timers.running.filter(
      (timer) => (name === undefined || timer.name === name) && (seconds === 0 || timer.seconds === seconds),
    );
    const meant = nearest(named, site_id);
    if (intent.name === "CancelTimer" && isAnyMeant && this.ringer.hasJustRung(site_id)) return undefined;
    if (meant.length === 0) {
      if (seconds !== 0) return wording.say("timer", "none-by-length", { length: wording.length(seconds) });
      return name ? wording.say("timer", "none-by-name", { name }) : wording.say("timer", "none");
    }
    const label = (timer: Timer): string =>
      timer.name || meant.length > 1 ? this.label(timer) : wording.say("timer", "plain");
    const left = (timer: Timer, key: "left" | "too-short" = "left"): string =>
      wording.say("timer", key, { timer: label(timer), length: wording.length(timer.countdown.leftMs / 1000) });
    if (intent.name === "GetTimer")
      return meant
        .slice(0, MOST_TOLD)
        .map((timer) => left(timer))
        .join(" ");
    if (CHANGE_INTENTS.includes(intent.name)) {
      if (meant.length > 1) return wording.say("timer", "which-to-change");
      if (!this.change(meant[0], message)) throw new SpokenError(left(meant[0], "too-short"));
      return left(meant[0]);
    }
    if (meant.length > 1 && isAnyMeant) return wording.say("timer", "which");
    for (const timer of meant) this.timers.cancel(timer);
    return meant.length > 1
      ? wording.say("timer", "cancelled-all", { count: meant.length })
      : wording.say("timer", "cancelled", { timer: label(meant[0]) });
  }

  close(): void {
    this.timers.close();
  }

  private readOwnSentences(): OwnTimerSentences {
    const own = new OwnTimerSentences(this.parts.vocabulary.trained);
    for (const notice of own.notices.map(describeFault)) {
      if (!this.shownNotices.has(notice)) this.parts.log.warn(notice);
      this.shownNotices.add(notice);
    }
    return own;
  }

  private start(message: IntentMessage, name: string | undefined): string {
    const { wording } = this;
    const { site_id, site_room } = message;
    const seconds = this.checked(secondsIn(message));
    if (this.timers.running.length >= this.parts.settings["limits.timers"])
      throw new SpokenError(wording.say("timer", "too-many"));
    this.timers.start({ name: name ?? null, seconds, site_id, room: site_room });
    const length = wording.length(seconds);
    return name
      ? wording.say("timer", "started-by-name", { timer: wording.say("timer", "by-name", { name }), length })
      : wording.say("timer", "started", { length });
  }

  /** False if the timer has less left than is to be taken away. */
  private change(timer: Timer, { intent, slots }: IntentMessage): boolean {
    const seconds = this.checked(Number(slots.duration)) * (intent.name === "ShortenTimer" ? -1 : 1);
    if (seconds < 0 && timer.countdown.leftMs <= -1000 * seconds) return false;
    this.timers.extend(timer, seconds);
    return true;
  }

  private checked(seconds: number): number {
    if (seconds > 0 && seconds < MOST_SECONDS) return seconds;
    throw new SpokenError(this.wording.say("timer", "no-length"));
  }

  private label({ name, seconds }: Timer): string {
    return name
      ? this.wording.say("timer", "by-name", { name })
      : this.wording.say("timer", "by-length", { length: this.wording.length(seconds) });
  }
}
