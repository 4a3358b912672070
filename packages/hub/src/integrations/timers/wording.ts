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
  noneOfLength(length: string): string;
  which: string;
  noLength: string;
  tooMany: string;
  byName(name: string): string;
  byLength(length: string): string;
}

const english: Wording = {
  sentences: `
    [SetTimer]
    timer_hour_count = (1..24){hours} | (an | a){hours:1!int}
    timer_minute_count = (1..120){minutes} | a{minutes:1!int}
    timer_hours = <timer_hour_count> (hour | hours)
    timer_minutes = <timer_minute_count> (minute | minutes)
    timer_seconds = (1..120){seconds} (second | seconds)
    timer_hour_part = and ((a half){minutes:30!int} | (a quarter){minutes:15!int} | (three quarters){minutes:45!int})
    timer_minute_part = and (a half){seconds:30!int}
    timer_broken_hours = <timer_hour_count> (<timer_hour_part> (hour | hours) | (hour | hours) <timer_hour_part>)
    timer_broken_minutes = <timer_minute_count> (<timer_minute_part> (minute | minutes) | (minute | minutes) <timer_minute_part>)
    timer_under_an_hour = (half an hour | [a] half hour){minutes:30!int} | ([a] quarter [of an] hour){minutes:15!int} | (three quarters of an hour){minutes:45!int}
    timer_short = <timer_minutes> [[and] <timer_seconds>] | <timer_broken_minutes> | <timer_seconds>
    timer_length = <timer_hours> [[and] <timer_short>] | <timer_broken_hours> | <timer_short> | <timer_under_an_hour> | (half a minute | half minute){seconds:30!int}
    timer_plain_length = (1..24){hours} hour | (1..120){minutes} minute | (1..120){seconds} second | (half hour){minutes:30!int}
    timer_name = ($earshot/timer){name}
    timer_verb = set | start | create
    # Without an article, "set tea timer" would sound too much like "set a timer".
    <timer_verb> ([a | the:a | my:a] | (a | an | the | my) <timer_name>) timer for <timer_length>
    <timer_verb> [a] timer for <timer_length> (called | named | for [the]) <timer_name>
    <timer_verb> (a | an) <timer_length> [<timer_name>] timer
    <timer_verb> an{hours:1!int} hour [<timer_hour_part>] [<timer_name>] timer
    [a] timer for <timer_length>
    [a | an] <timer_plain_length> timer
    # This is answered with "Say for how long". "Set a timer" is not, or a pause after it would end the command.
    start (the | my) timer

    [GetTimer]
    timer_meant = (the | my) [<SetTimer.timer_name> | <SetTimer.timer_plain_length>] (timer | timers)
    how (much time | long) is (left | remaining) [on <timer_meant>]
    how much (longer | time) on <timer_meant>
    # "Check the ten minute timer" would sound too much like "set a ten minute timer".
    check (the | my) [<SetTimer.timer_name>] (timer | timers)

    [CancelTimer]
    timer_cancel = cancel | delete | remove | clear | turn off
    timer_verb = <timer_cancel> | stop
    <timer_verb> [(the | my) [<SetTimer.timer_name>]] timer
    # "Stop the five minute timer" would sound too much like "start a five minute timer".
    (<timer_cancel> (the | my) | stop my) (<SetTimer.timer_length> timer | timer for <SetTimer.timer_length>)
    <timer_verb> all{all:true!bool} [[of] (the | my)] timers`,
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
  noneOfLength: (length) => `There is no timer for ${length}.`,
  which: "There are several timers. Name one, or say: cancel all timers.",
  noLength: "Say for how long.",
  tooMany: "There are too many timers.",
  byName: (name) => `${name} timer`,
  byLength: (length) => `timer for ${length}`,
};

const french: Wording = {
  sentences: `
    [SetTimer]
    timer_hours = (1..24){hours} (heures | heure)
    timer_minutes = (1..120){minutes} (minutes | minute)
    timer_seconds = (1..120){seconds} (secondes | seconde)
    timer_hour_part = et (demie){minutes:30!int} | et (quart){minutes:15!int} | (trois quarts){minutes:45!int} | (10..55,5){minutes}
    timer_under_an_hour = (une demi heure){minutes:30!int} | (un quart d'heure){minutes:15!int} | (trois quarts d'heure){minutes:45!int}
    timer_short = <timer_minutes> [[et] <timer_seconds> | et (demie){seconds:30!int} | (10..55,5){seconds}] | <timer_seconds>
    timer_length = <timer_hours> [[et] <timer_short> | <timer_hour_part>] | <timer_short> | <timer_under_an_hour> | (une demi minute){seconds:30!int}
    timer_name = [pour (le | la | les)] ($earshot/timer){name}
    timer_start = [(mets | mettre | lance | lancer | démarre | démarrer | règle | programme | crée) (un | le | mon)] minuteur
    <timer_start> [<timer_name>] [de | d' | pour | sur] <timer_length>
    <timer_start> [de | d' | pour | sur] <timer_length> <timer_name>
    (lance | démarre) (le | mon) minuteur

    [GetTimer]
    timer_meant = minuteur [<SetTimer.timer_name> | (de | d') <SetTimer.timer_length>]
    (combien de temps (reste-t-il | il reste) | il reste combien de temps) [(sur (le | mon) | au | à mon) <timer_meant>]

    [CancelTimer]
    timer_verb = annule | annuler | arrête | arrêter | supprime | supprimer | efface | enlève | stoppe | éteins
    <timer_verb> (le | mon) <GetTimer.timer_meant>
    <timer_verb> tous{all:true!bool} (les | mes) minuteurs`,
  names: ["pizza", "pâtes", "oeufs", "riz", "thé", "café", "four", "pain", "gâteau", "poulet", "lessive"],
  started: (timer, length) => `${timer || "Minuteur"} lancé pour ${length}.`,
  left: (timer, length) => `Il reste ${length} au ${timer || "minuteur"}.`,
  cancelled: (timer) => `Le ${timer || "minuteur"} est annulé.`,
  cancelledAll: (count) => `${count} minuteurs sont annulés.`,
  finished: (timer) => `Le ${timer} est terminé.`,
  missed: (timer, ago) => `Le ${timer} est terminé depuis ${ago}.`,
  none: (name) => `Il n'y a pas de minuteur${name ? ` ${name}` : ""}.`,
  noneOfLength: (length) => `Il n'y a pas de minuteur de ${length}.`,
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

/** How long ago something was: to the minute, or in days if that is clearer. */
export function spokenAge(seconds: number, locale: string): string {
  const days = Math.floor(seconds / 86_400);
  return days < 2
    ? spokenLength(60 * Math.round(seconds / 60), locale)
    : days.toLocaleString(locale, { style: "unit", unit: "day", unitDisplay: "long" });
}
