/** All that timers hear and say in one language. */
export interface Wording {
  /** The timer commands, in the syntax of sentences.ini. */
  sentences: string;
  /** The built-in names that a timer can be given. */
  names: string[];
  /** `timer` is its name or its length, and may be empty. */
  started(timer: string, length: string): string;
  left(timer: string, length: string): string;
  cancelled(timer: string): string;
  cancelledAll(count: number): string;
  finished(timer: string): string;
  /** For a timer that ran out while the hub was off. */
  missed(timer: string, ago: string): string;
  none(name: string | undefined): string;
  which: string;
  noLength: string;
  tooMany: string;
  byName(name: string): string;
  byLength(length: string): string;
}

const english: Wording = {
  sentences: `
    [SetTimer]
    timer_hours = ((1..24){hours} | (an | a){hours:1!int}) [and (a half){minutes:30!int}] (hour | hours)
    timer_minutes = ((1..120){minutes} | a{minutes:1!int}) [and (a half){seconds:30!int}] (minute | minutes)
    timer_seconds = (1..120){seconds} (second | seconds)
    timer_length = <timer_hours> [[and] <timer_minutes>] | <timer_minutes> [[and] <timer_seconds>] | <timer_seconds> | (half an hour){minutes:30!int}
    timer_name = ($earshot/timer){name}
    # Without an article, "set tea timer" would sound too much like "set a timer".
    (set | start) ([a] | (a | an | the | my) <timer_name>) timer for <timer_length>
    (set | start) [a] timer for <timer_length> (called | named | for [the]) <timer_name>
    (set | start) (a | an) ((1..24){hours} hour | (1..120){minutes} minute | (1..120){seconds} second) [<timer_name>] timer

    [GetTimer]
    how (much time | long) is left [on (the | my) [<SetTimer.timer_name>] (timer | timers)]
    check (the | my) [<SetTimer.timer_name>] (timer | timers)

    [CancelTimer]
    (cancel | stop) (the | my) [<SetTimer.timer_name>] timer
    (cancel | stop) all{all:true!bool} [the | my] timers`,
  names: [
    "pizza",
    "pasta",
    "egg",
    "rice",
    "tea",
    "coffee",
    "oven",
    "bread",
    "cake",
    "potato",
    "chicken",
    "laundry",
    "workout",
  ],
  started: (timer, length) => `${timer || "Timer"} set for ${length}.`,
  left: (timer, length) => `The ${timer || "timer"} has ${length} left.`,
  cancelled: (timer) => `The ${timer || "timer"} is cancelled.`,
  cancelledAll: (count) => `${count} timers are cancelled.`,
  finished: (timer) => `The ${timer} is done.`,
  missed: (timer, ago) => `The ${timer} ran out ${ago} ago.`,
  none: (name) => `There is no ${name ? `${name} ` : ""}timer.`,
  which: "There are several timers. Name one, or say: cancel all timers.",
  noLength: "Say for how long.",
  tooMany: "There are too many timers.",
  byName: (name) => `${name} timer`,
  byLength: (length) => `timer for ${length}`,
};

const french: Wording = {
  sentences: `
    [SetTimer]
    timer_hours = (1..24){hours} heures [et (demie){minutes:30!int}]
    timer_minutes = (1..120){minutes} minutes [et (demie){seconds:30!int}]
    timer_seconds = (1..120){seconds} secondes
    timer_length = <timer_hours> [[et] <timer_minutes>] | <timer_minutes> [[et] <timer_seconds>] | <timer_seconds>
    timer_name = [pour (le | la | les)] ($earshot/timer){name}
    [(mets | lance) un] minuteur [<timer_name>] [de] <timer_length>
    [(mets | lance) un] minuteur [de] <timer_length> <timer_name>

    [GetTimer]
    (combien de temps reste-t-il | il reste combien de temps) [(sur le | au) minuteur [<SetTimer.timer_name>]]

    [CancelTimer]
    (annule | arrête) (le | mon) minuteur [<SetTimer.timer_name>]
    (annule | arrête) tous{all:true!bool} les minuteurs`,
  names: ["pizza", "pâtes", "oeufs", "riz", "thé", "café", "four", "pain", "gâteau", "poulet", "lessive"],
  started: (timer, length) => `${timer || "Minuteur"} lancé pour ${length}.`,
  left: (timer, length) => `Il reste ${length} au ${timer || "minuteur"}.`,
  cancelled: (timer) => `Le ${timer || "minuteur"} est annulé.`,
  cancelledAll: (count) => `${count} minuteurs sont annulés.`,
  finished: (timer) => `Le ${timer} est terminé.`,
  missed: (timer, ago) => `Le ${timer} est terminé depuis ${ago}.`,
  none: (name) => `Il n'y a pas de minuteur${name ? ` ${name}` : ""}.`,
  which: "Il y a plusieurs minuteurs. Nommez-en un, ou dites : annule tous les minuteurs.",
  noLength: "Dites pour combien de temps.",
  tooMany: "Il y a trop de minuteurs.",
  byName: (name) => `minuteur ${name}`,
  byLength: (length) => `minuteur de ${length}`,
};

export const WORDINGS: Partial<Record<string, Wording>> = { en: english, fr: french };

/** A duration in words, such as "1 hour and 5 minutes". */
export function spokenLength(seconds: number, locale: string): string {
  const whole = Math.max(1, Math.round(seconds));
  const amounts = { hour: Math.floor(whole / 3600), minute: Math.floor(whole / 60) % 60, second: whole % 60 };
  const parts = Object.entries(amounts)
    .filter(([, amount]) => amount > 0)
    .map(([unit, amount]) => amount.toLocaleString(locale, { style: "unit", unit, unitDisplay: "long" }));
  return new Intl.ListFormat(locale).format(parts);
}
