# Dutch, model-written. profiles/en/language/timers.yml explains this file.
names: [pizza, pasta, eieren, rijst, thee, koffie, oven, brood, taart, aardappel, kip]

timer:
  plain: timer
  by-name: timer {name}
  by-length: timer van {length}
  started: Timer gezet op {length}.
  started-by-name: "{timer} gezet op {length}."
  left: De {timer} loopt nog {length}.
  too-short: De {timer} loopt nog maar {length}.
  cancelled: De {timer} is geannuleerd.
  cancelled-all: "{count} timers zijn geannuleerd."
  finished: De {timer} is afgelopen.
  missed: De {timer} is {ago} geleden afgelopen.
  none: Er is geen timer.
  none-by-name: Er is geen timer {name}.
  none-by-length: Er is geen timer van {length}.
  which: "Er zijn meerdere timers. Noem er een, of zeg: annuleer alle timers."
  which-to-change: Er zijn meerdere timers. Noem er een.
  no-length: Zeg voor hoe lang.
  too-many: Er zijn te veel timers.

when:
  at: "{day} om {time}"
  daily: elke dag
  weekdays: werkdagen
  weekends: het weekend
  passed: Die tijd is al voorbij.

alarm:
  started: Wekker gezet voor {when}.
  pending: Er staat een wekker voor {when}.
  due: Het is {time}. Dit is je wekker.
  missed: Het is {time}. Je wekker stond voor {when}.
  cancelled: De wekker voor {when} is geannuleerd.
  cancelled-all: "{count} wekkers zijn geannuleerd."
  none: Er staat geen wekker.
  no-such: Er staat geen wekker op die tijd.
  which: "Er staan meerdere wekkers. Noem een tijd, of zeg: annuleer alle wekkers."
  too-many: Er staan te veel wekkers.

reminder:
  started: "Herinnering gezet voor {when}: {text}."
  pending: "Voor {when}: {text}."
  due: "Herinnering: {text}."
  missed: "Herinnering van {when}: {text}."
  cancelled: "De herinnering voor {when} is geannuleerd: {text}."
  cancelled-all: "{count} herinneringen zijn geannuleerd."
  none: Er is geen herinnering.
  no-such: Die herinnering bestaat niet.
  which: "Er zijn meerdere herinneringen. Noem er een, of zeg: annuleer alle herinneringen."
  too-many: Er zijn te veel herinneringen.
