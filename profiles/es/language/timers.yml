# Spanish, model-written. profiles/en/language/timers.yml explains this file.
names: [pizza, pasta, huevos, arroz, té, café, horno, pan, pastel, pollo, lavadora]

timer:
  plain: temporizador
  by-name: temporizador de {name}
  by-length: temporizador de {length}
  started: Temporizador puesto para {length}.
  started-by-name: "{timer} puesto para {length}."
  left: El {timer} termina en {length}.
  too-short: El {timer} termina en solo {length}.
  cancelled: El {timer} está cancelado.
  cancelled-all: Se han cancelado {count} temporizadores.
  finished: El {timer} ha terminado.
  missed: El {timer} terminó hace {ago}.
  none: No hay ningún temporizador.
  none-by-name: No hay ningún temporizador de {name}.
  none-by-length: No hay ningún temporizador de {length}.
  which: "Hay varios temporizadores. Nombra uno, o di: cancela todos los temporizadores."
  which-to-change: Hay varios temporizadores. Nombra uno.
  no-length: Di por cuánto tiempo.
  too-many: Hay demasiados temporizadores.

when:
  at: { one: "{day} a la {time}", other: "{day} a las {time}" }
  daily: todos los días
  weekdays: los días laborables
  weekends: los fines de semana
  passed: Esa hora ya ha pasado.

alarm:
  started: Alarma puesta para {when}.
  pending: Hay una alarma para {when}.
  due: { one: "Es la {time}. Esta es tu alarma.", other: "Son las {time}. Esta es tu alarma." }
  missed: Tu alarma era para {when}.
  cancelled: La alarma para {when} está cancelada.
  cancelled-all: Se han cancelado {count} alarmas.
  none: No hay ninguna alarma.
  no-such: No hay ninguna alarma a esa hora.
  which: "Hay varias alarmas. Di la hora de una, o di: cancela todas las alarmas."
  too-many: Hay demasiadas alarmas.

reminder:
  started: "Recordatorio puesto para {when}: {text}."
  pending: "Para {when}: {text}."
  due: "Recordatorio: {text}."
  missed: "Recordatorio de {when}: {text}."
  cancelled: "El recordatorio para {when} está cancelado: {text}."
  cancelled-all: Se han cancelado {count} recordatorios.
  none: No hay ningún recordatorio.
  no-such: Ese recordatorio no existe.
  which: "Hay varios recordatorios. Nombra uno, o di: cancela todos los recordatorios."
  too-many: Hay demasiados recordatorios.
