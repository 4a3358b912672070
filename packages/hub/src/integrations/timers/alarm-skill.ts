import { z } from "zod";
import { heardWords } from "#shared/language/words";
import type { IntentMessage } from "#shared/protocol/messages";
import { type Skill, SpokenError } from "../../dialogue/skills.js";
import { isoTime, minuteOf } from "../../sentences/times/local-time.js";
import { type Alarm, Alarms, dueAt, type When } from "./alarms.js";
import { minuteIn, routineShape } from "./repeats.js";
import type { Ringer, TimerParts } from "./ringer.js";
import { ALARM_INTENTS, REMINDER_INTENTS } from "./sentences.js";
import { MOST_SECONDS, MOST_TOLD, nearest } from "./timer-skill.js";
import type { Values, Wording } from "./wording.js";

/** The three ways in which the slots of a sentence say when. */
const whenShape = z.union([
  routineShape.transform((routine) => ({ routine })),
  z.object({ duration: z.number().positive().max(MOST_SECONDS) }).transform(({ duration }) => ({ seconds: duration })),
  z
    .object({ datetime: z.iso.datetime({ offset: true }) })
    .transform(({ datetime }) => ({ moment: Date.parse(datetime) })),
]);

/** Sets, tells and cancels alarms and reminders by voice. */
export class AlarmSkill implements Skill {
  private readonly alarms: Alarms;

  constructor(
    private readonly parts: TimerParts,
    private readonly ringer: Ringer,
    private readonly wording: Wording,
  ) {
    this.alarms = new Alarms(parts, ringer, (alarm, lateSeconds) => {
      // An alarm tells the time while it rings, so for that long it is not late.
      const isLate = lateSeconds >= (alarm.kind === "alarm" ? 900 : 60);
      const minute = minuteOf(new Date(Date.now()));
      const now = { time: wording.time(minute), count: Math.floor(minute / 60) };
      return wording.say(alarm.kind, isLate ? "missed" : "due", { ...this.describe(alarm), ...now });
    });
  }

  takes({ intent }: IntentMessage): boolean {
    return ALARM_INTENTS.includes(intent.name) || REMINDER_INTENTS.includes(intent.name);
  }

  answer(message: IntentMessage): string | undefined {
    const { wording } = this;
    const { intent, slots, site_id } = message;
    const kind = ALARM_INTENTS.includes(intent.name) ? "alarm" : "reminder";
    if (intent.name.startsWith("Set")) return wording.say(kind, "started", this.describe(this.start(kind, message)));
    const isPicked = slots.times !== undefined || slots.text !== undefined;
    const isAnyMeant = !isPicked && !slots.all;
    const isCancel = intent.name.startsWith("Cancel");
    // The wake word has stopped what rang. Tomorrow's alarm must stay.
    if (isCancel && isAnyMeant && this.ringer.hasJustRung(site_id)) return undefined;
    const fitting = this.alarms.pending.filter((alarm) => alarm.kind === kind && fits(alarm, message));
    const meant = nearest(fitting, site_id);
    if (meant.length === 0) return wording.say(kind, isPicked ? "no-such" : "none");
    const told = meant.slice(0, MOST_TOLD).map((alarm) => wording.say(kind, "pending", this.describe(alarm)));
    if (!isCancel) return told.join(" ");
    if (meant.length > 1 && !slots.all) return wording.say(kind, "which");
    for (const alarm of meant) this.alarms.cancel(alarm);
    return meant.length > 1
      ? wording.say(kind, "cancelled-all", { count: meant.length })
      : wording.say(kind, "cancelled", this.describe(meant[0]));
  }

  close(): void {
    this.alarms.close();
  }

  private start(kind: Alarm["kind"], { slots, site_id, site_room }: IntentMessage): Alarm {
    const { wording, alarms } = this;
    const when: When = whenShape.parse(slots);
    if ("moment" in when && when.moment <= Date.now()) throw new SpokenError(wording.say("when", "passed"));
    const text = kind === "reminder" ? String(slots.text ?? "") : null;
    // Someone who says it again, to be sure, wants no second one.
    const same = alarms.pending.find(
      (alarm) => alarm.site_id === site_id && alarm.text === text && isSetFor(alarm, when),
    );
    if (same) return same;
    if (alarms.pending.length >= this.parts.settings["limits.timers"])
      throw new SpokenError(wording.say(kind, "too-many"));
    return alarms.start({ kind, text, site_id, room: site_room }, when);
  }

  private describe(alarm: Alarm): Values {
    const { wording } = this;
    const { routine, text } = alarm;
    const when = routine
      ? wording.dayAt(wording.say("when", routine.repeat), minuteIn(routine))
      : wording.moment(new Date(dueAt(alarm)));
    return { when, text: text ?? "" };
  }
}

function isSetFor(alarm: Alarm, when: When): boolean {
  if ("routine" in when)
    return alarm.routine?.repeat === when.routine.repeat && alarm.routine.time === when.routine.time;
  return "moment" in when && !alarm.routine && dueAt(alarm) === when.moment;
}

/** Whether it has the time, or the words, by which a sentence picks one. */
function fits(alarm: Alarm, { slots: { times, text } }: IntentMessage): boolean {
  const time = alarm.routine?.time ?? isoTime(minuteOf(new Date(dueAt(alarm))));
  const own = heardWords(alarm.text ?? "");
  const hasTime = times === undefined || [times].flat().includes(time);
  return hasTime && heardWords(String(text ?? "")).every((word) => own.includes(word));
}
