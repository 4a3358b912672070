import { describeFault } from "#shared/base/errors";
import { baseLanguage } from "#shared/language/language";
import type { IntentMessage } from "#shared/protocol/messages";
import type { Settings } from "#shared/settings/schema";
import { type Skill, SpokenError } from "../../dialogue/skills.js";
import { shippedSentences } from "../../sentences/additions.js";
import { literal } from "../../sentences/builders.js";
import type { SentenceSet } from "../../sentences/syntax.js";
import type { TrainedSentences } from "../../sentences/trained.js";
import { OwnTimerSentences, TIMER_INTENTS } from "./own-sentences.js";
import { type Timer, type TimerParts, Timers } from "./timers.js";
import { spokenAge, spokenLength, WORDINGS, type Wording } from "./wording.js";

const MOST_TOLD = 5;

function localeOf(settings: Settings): string {
  return baseLanguage(settings["language.code"]);
}

/** Undefined if timers are off. A profile with timer intents of its own is taken to have a skill for them, too. */
export function timerWording({ profile: { settings }, sentences }: TrainedSentences): Wording | undefined {
  const isOn = settings["timers.enabled"] ?? !TIMER_INTENTS.some((name) => sentences.intents.has(name));
  return isOn ? WORDINGS[localeOf(settings)] : undefined;
}

export function timerSentences(wording: Wording, settings: Settings): SentenceSet {
  const options = (settings["timers.names"] ?? wording.names).flatMap(
    (name) => literal(name, { file: "timers.names" }) ?? [],
  );
  return shippedSentences(
    "the built-in timers",
    wording.sentences,
    new Map([["earshot/timer", { kind: "choice", options }]]),
  );
}

function secondsIn({ slots }: IntentMessage): number {
  return 3600 * Number(slots.hours ?? 0) + 60 * Number(slots.minutes ?? 0) + Number(slots.seconds ?? 0);
}

/** Starts, tells and cancels timers by voice. */
export class TimerSkill implements Skill {
  private readonly timers: Timers;
  private readonly locale: string;
  private readonly shownNotices = new Set<string>();
  private own: OwnTimerSentences;

  constructor(
    private readonly parts: TimerParts,
    private readonly wording: Wording,
  ) {
    this.locale = localeOf(parts.settings);
    this.timers = new Timers(parts, (timer, lateSeconds) =>
      lateSeconds < 60
        ? wording.finished(this.label(timer))
        : wording.missed(this.label(timer), spokenAge(lateSeconds, this.locale)),
    );
    this.own = this.readOwnSentences();
    parts.vocabulary.on("change", () => {
      this.own = this.readOwnSentences();
    });
  }

  takes(message: IntentMessage): boolean {
    return TIMER_INTENTS.includes(message.intent.name) && !this.own.isForUsersSkill(message);
  }

  answer(message: IntentMessage): string | undefined {
    const { intent, slots, site_id } = message;
    const name = typeof slots.name === "string" ? slots.name : undefined;
    if (intent.name === "SetTimer") return this.start(message, name);
    const seconds = secondsIn(message);
    const isAnyMeant = name === undefined && seconds === 0 && !slots.all;
    // The room's own timers come first, but one that was set in the kitchen can be asked for from the sofa.
    const named = this.timers.running.filter(
      (timer) => (name === undefined || timer.name === name) && (seconds === 0 || timer.seconds === seconds),
    );
    const here = named.filter((timer) => timer.site_id === site_id);
    const meant = here.length > 0 ? here : named;
    if (intent.name === "CancelTimer" && isAnyMeant && this.timers.hasJustRung(site_id)) return undefined;
    if (meant.length === 0)
      return seconds === 0 ? this.wording.none(name) : this.wording.noneOfLength(this.length(seconds));
    const label = (timer: Timer): string => (timer.name || meant.length > 1 ? this.label(timer) : "");
    if (intent.name === "GetTimer") {
      const left = (timer: Timer): string =>
        this.wording.left(label(timer), this.length(timer.countdown.leftMs / 1000));
      return meant.slice(0, MOST_TOLD).map(left).join(" ");
    }
    if (meant.length > 1 && isAnyMeant) return this.wording.which;
    for (const timer of meant) this.timers.cancel(timer);
    return meant.length > 1 ? this.wording.cancelledAll(meant.length) : this.wording.cancelled(label(meant[0]));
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
    const { site_id, site_room } = message;
    const seconds = secondsIn(message);
    if (!(seconds > 0 && seconds < 1e8)) throw new SpokenError(this.wording.noLength);
    if (this.timers.running.length >= this.parts.settings["limits.timers"]) throw new SpokenError(this.wording.tooMany);
    this.timers.start({ name: name ?? null, seconds, site_id, room: site_room });
    return this.wording.started(name ? this.wording.byName(name) : "", this.length(seconds));
  }

  private label({ name, seconds }: Timer): string {
    return name ? this.wording.byName(name) : this.wording.byLength(this.length(seconds));
  }

  private length(seconds: number): string {
    return spokenLength(seconds, this.locale);
  }
}
