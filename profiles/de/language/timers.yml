# German, model-written. profiles/en/language/timers.yml explains this file.
names: [pizza, nudel, eier, reis, tee, kaffee, ofen, brot, kuchen, kartoffel, wäsche]

timer:
  plain: Timer
  by-name: Timer {name}
  by-length: Timer für {length}
  started: Timer auf {length} gestellt.
  started-by-name: "{timer} auf {length} gestellt."
  left: Der {timer} läuft noch {length}.
  too-short: Der {timer} läuft nur noch {length}.
  cancelled: Der {timer} ist gelöscht.
  cancelled-all: "{count} Timer sind gelöscht."
  finished: Der {timer} ist abgelaufen.
  missed: Der {timer} ist abgelaufen. Das ist {ago} her.
  none: Es gibt keinen Timer.
  none-by-name: Es gibt keinen Timer {name}.
  none-by-length: Es gibt keinen Timer für {length}.
  which: "Es gibt mehrere Timer. Nenne einen, oder sage: lösche alle Timer."
  which-to-change: Es gibt mehrere Timer. Nenne einen.
  no-length: Sage, für wie lange.
  too-many: Es gibt zu viele Timer.

when:
  at: "{day} um {time} Uhr"
  daily: jeden Tag
  weekdays: Montag bis Freitag
  weekends: Samstag und Sonntag
  passed: Diese Zeit ist schon vorbei.

alarm:
  started: Wecker für {when} gestellt.
  pending: Es gibt einen Wecker für {when}.
  due: Es ist {time} Uhr. Das ist dein Wecker.
  missed: Es ist {time} Uhr. Dein Wecker war für {when} gestellt.
  cancelled: Der Wecker für {when} ist gelöscht.
  cancelled-all: "{count} Wecker sind gelöscht."
  none: Es gibt keinen Wecker.
  no-such: Es gibt keinen Wecker zu dieser Zeit.
  which: "Es gibt mehrere Wecker. Nenne eine Uhrzeit, oder sage: lösche alle Wecker."
  too-many: Es gibt zu viele Wecker.

reminder:
  started: "Erinnerung für {when} gespeichert: {text}."
  pending: "Für {when}: {text}."
  due: "Erinnerung: {text}."
  missed: "Erinnerung von {when}: {text}."
  cancelled: "Die Erinnerung für {when} ist gelöscht: {text}."
  cancelled-all: "{count} Erinnerungen sind gelöscht."
  none: Es gibt keine Erinnerung.
  no-such: Diese Erinnerung gibt es nicht.
  which: "Es gibt mehrere Erinnerungen. Nenne eine, oder sage: lösche alle Erinnerungen."
  too-many: Es gibt zu viele Erinnerungen.
