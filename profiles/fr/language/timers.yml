# French, model-written. profiles/en/language/timers.yml explains this file.
names: [pizza, pâtes, oeufs, riz, thé, café, four, pain, gâteau, poulet, lessive]

timer:
  plain: minuteur
  by-name: minuteur {name}
  by-length: minuteur de {length}
  started: Minuteur lancé pour {length}.
  started-by-name: "{timer} lancé pour {length}."
  left: Il reste {length} au {timer}.
  too-short: Il ne reste que {length} au {timer}.
  cancelled: Le {timer} est annulé.
  cancelled-all: "{count} minuteurs sont annulés."
  finished: Le {timer} est terminé.
  missed: Le {timer} est terminé depuis {ago}.
  none: Il n'y a pas de minuteur.
  none-by-name: Il n'y a pas de minuteur {name}.
  none-by-length: Il n'y a pas de minuteur de {length}.
  which: "Il y a plusieurs minuteurs. Nommez-en un, ou dites : annule tous les minuteurs."
  which-to-change: Il y a plusieurs minuteurs. Nommez-en un.
  no-length: Dites pour combien de temps.
  too-many: Il y a trop de minuteurs.

when:
  at: "{day} à {time}"
  daily: tous les jours
  weekdays: les jours de semaine
  weekends: le week-end
  passed: Cette heure est déjà passée.

alarm:
  started: Réveil réglé pour {when}.
  pending: Il y a un réveil pour {when}.
  due: Il est {time}. C'est votre réveil.
  missed: Il est {time}. Votre réveil était pour {when}.
  cancelled: Le réveil pour {when} est annulé.
  cancelled-all: "{count} réveils sont annulés."
  none: Il n'y a pas de réveil.
  no-such: Il n'y a pas de réveil à cette heure.
  which: "Il y a plusieurs réveils. Donnez l'heure de l'un d'eux, ou dites : annule tous les réveils."
  too-many: Il y a trop de réveils.

reminder:
  started: "Rappel prévu pour {when} : {text}."
  pending: "Pour {when} : {text}."
  due: "Rappel : {text}."
  missed: "Rappel qui était prévu pour {when} : {text}."
  cancelled: "Le rappel pour {when} est annulé : {text}."
  cancelled-all: "{count} rappels sont annulés."
  none: Il n'y a pas de rappel.
  no-such: Ce rappel n'existe pas.
  which: "Il y a plusieurs rappels. Nommez-en un, ou dites : annule tous les rappels."
  too-many: Il y a trop de rappels.
