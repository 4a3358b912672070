# Italian, model-written. profiles/en/language/timers.yml explains this file.
names: [pizza, pasta, uova, riso, tè, caffè, forno, pane, torta, pollo, bucato]

timer:
  plain: timer
  by-name: timer {name}
  by-length: timer di {length}
  started: Timer impostato per {length}.
  started-by-name: "{timer} impostato per {length}."
  left: Il {timer} scade tra {length}.
  too-short: Il {timer} scade già tra {length}.
  cancelled: Il {timer} è annullato.
  cancelled-all: "{count} timer sono annullati."
  finished: Il {timer} è scaduto.
  missed: Il {timer} è scaduto {ago} fa.
  none: Non c'è nessun timer.
  none-by-name: Non c'è nessun timer {name}.
  none-by-length: Non c'è nessun timer di {length}.
  which: "Ci sono più timer. Indicane uno, oppure di': annulla tutti i timer."
  which-to-change: Ci sono più timer. Indicane uno.
  no-length: Dimmi per quanto tempo.
  too-many: Ci sono troppi timer.

when:
  at: "{day} alle ore {time}"
  daily: ogni giorno
  weekdays: i giorni feriali
  weekends: il fine settimana
  passed: Quell'ora è già passata.

alarm:
  started: Sveglia impostata per {when}.
  pending: C'è una sveglia per {when}.
  due: Sono le ore {time}. Questa è la tua sveglia.
  missed: Sono le ore {time}. La tua sveglia era per {when}.
  cancelled: La sveglia per {when} è annullata.
  cancelled-all: "{count} sveglie sono annullate."
  none: Non c'è nessuna sveglia.
  no-such: Non c'è nessuna sveglia a quell'ora.
  which: "Ci sono più sveglie. Indica l'ora di una, oppure di': annulla tutte le sveglie."
  too-many: Ci sono troppe sveglie.

reminder:
  started: "Promemoria impostato per {when}: {text}."
  pending: "Per {when}: {text}."
  due: "Promemoria: {text}."
  missed: "Promemoria di {when}: {text}."
  cancelled: "Il promemoria per {when} è annullato: {text}."
  cancelled-all: "{count} promemoria sono annullati."
  none: Non c'è nessun promemoria.
  no-such: Questo promemoria non esiste.
  which: "Ci sono più promemoria. Indicane uno, oppure di': annulla tutti i promemoria."
  too-many: Ci sono troppi promemoria.
