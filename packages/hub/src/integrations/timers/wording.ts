import { z } from "zod";
import { baseLanguage, readLanguageData } from "#shared/language/language-files";
import { daysBetween, minuteOf } from "../../sentences/times/local-time.js";

/** A text, or one for each plural category of the language. */
const phrase = z.union([z.string(), z.object({ other: z.string() }).catchall(z.string())]);
const phrases = <const Key extends string>(keys: readonly Key[]) => z.record(z.enum(keys), phrase);
const SCHEDULED = [
  "started",
  "pending",
  "due",
  "missed",
  "cancelled",
  "cancelled-all",
  "none",
  "no-such",
  "which",
  "too-many",
] as const;

/** The shape of a language's timers.yml. The English file explains each key. */
const wordingData = z.strictObject({
  names: z.array(z.string()),
  timer: phrases([
    "plain",
    "by-name",
    "by-length",
    "started",
    "started-by-name",
    "left",
    "too-short",
    "cancelled",
    "cancelled-all",
    "finished",
    "missed",
    "none",
    "none-by-name",
    "none-by-length",
    "which",
    "which-to-change",
    "no-length",
    "too-many",
  ]),
  when: phrases(["at", "daily", "weekdays", "weekends", "passed"]),
  alarm: phrases(SCHEDULED),
  reminder: phrases(SCHEDULED),
});

type WordingData = z.output<typeof wordingData>;
type Section = Exclude<keyof WordingData, "names">;
/** `count` also picks the plural form. */
export type Values = Record<string, string | number> & { count?: number };

/** All that timers, alarms and reminders say in one language. */
export class Wording {
  private constructor(
    readonly locale: string,
    private readonly data: WordingData,
  ) {}

  /** Undefined if the language has no timers.yml. */
  static of(code: string): Wording | undefined {
    const data = readLanguageData(code, "timers.yml", wordingData);
    return data && new Wording(baseLanguage(code), data);
  }

  /** The built-in names that a timer can be given. */
  get names(): string[] {
    return this.data.names;
  }

  say<Name extends Section>(section: Name, key: keyof WordingData[Name], values: Values = {}): string {
    const forms = this.data[section][key] as z.output<typeof phrase>;
    const text =
      typeof forms === "string"
        ? forms
        : (forms[new Intl.PluralRules(this.locale).select(values.count ?? 1)] ?? forms.other);
    return text.replace(/\{(\w+)\}/g, (placeholder, name) => String(values[name] ?? placeholder));
  }

  /** A duration, such as "1 hour and 5 minutes". */
  length(seconds: number): string {
    const whole = Math.max(1, Math.round(seconds));
    const amounts = { hour: Math.floor(whole / 3600), minute: Math.floor(whole / 60) % 60, second: whole % 60 };
    const parts = Object.entries(amounts)
      .filter(([, amount]) => amount > 0)
      .map(([unit, amount]) => this.amount(amount, unit));
    return new Intl.ListFormat(this.locale).format(parts);
  }

  /** How long ago something was: to the minute, or in days if that is clearer. */
  age(seconds: number): string {
    const days = Math.floor(seconds / 86_400);
    return days < 2 ? this.length(60 * Math.round(seconds / 60)) : this.amount(days, "day");
  }

  /** Such as "tomorrow at 7:00 AM". */
  moment(moment: Date): string {
    const days = daysBetween(new Date(Date.now()), moment);
    const day =
      Math.abs(days) <= 1
        ? new Intl.RelativeTimeFormat(this.locale, { numeric: "auto" }).format(days, "day")
        : moment.toLocaleDateString(this.locale, { weekday: "long", day: "numeric", month: "long" });
    return this.dayAt(day, minuteOf(moment));
  }

  dayAt(day: string, minute: number): string {
    return this.say("when", "at", { day, time: this.time(minute), count: Math.floor(minute / 60) });
  }

  /** A minute of the day, as a clock shows it. */
  time(minute: number): string {
    const text = new Date(minute * 60_000).toLocaleTimeString(this.locale, { timeStyle: "short", timeZone: "UTC" });
    // A voice would read a leading zero aloud, and may not know the narrow space before "AM".
    return text.replace(/^0(?=\d)/, "").replace(/\s/g, " ");
  }

  private amount(amount: number, unit: string): string {
    return amount.toLocaleString(this.locale, { style: "unit", unit, unitDisplay: "long" });
  }
}
