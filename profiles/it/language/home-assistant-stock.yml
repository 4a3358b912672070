# Italian, model-written. The English file of this name explains it.
language: it

skip_words: [per favore, per piacere, grazie, puoi, potresti]

expansion_rules:
  # Things and places. A space at the end of a word counts: people write "<the>{name}".
  the: "(l'|il |lo |la |i |gli |le )"
  of: "(dell'|di |del |dello |della |dei |degli |delle )"
  in: "(nell'|in |nel |nello |nella |nei |negli |nelle )"
  to: "(all'|a |al |allo |alla |ai |agli |alle )"
  at: "<to>"
  onto: "(sull'|su |sul |sullo |sulla |sui |sugli |sulle )"
  from: "(dall'|da |dal |dallo |dalla |dai |dagli |dalle )"
  my: "(mio|mia|miei|mie)"
  all: "tutt(o|a|i|e)"
  some: "(qualche|alcun(i|e))"
  name: "[<the>]{name}"
  area: "[<in>|<of>|<the>]{area}"
  floor: "[<to>|<in>|<of>|<the>]{floor}"
  home: "(casa|appartamento)"
  in_here: "(qui|qua|in questa stanza)"
  everywhere: "(ovunque|dappertutto|in tutta [la] casa)"
  light: "[<the>](luc(e|i)|lampad(a|e))"
  fan: "[<the>](ventilator(e|i)|ventol(a|e))"
  cover: "[<the>](tapparell(a|e)|tend(a|e)|persian(a|e)|serrand(a|e))"
  garage: "[<the>](garage|box)"
  lockable: "[<the>](port(a|e)|serratur(a|e)|cancell(o|i))"
  climate: "[<the>](termostato|riscaldamento|climatizzatore)"
  temp: "[la] temperatura"
  track: "(brano|canzone|traccia)"
  media: "(<track>|musica|film|video)"

  # Questions and states
  what_is: "(qual è|quali sono|dimmi)"
  where_is: "(dov'è|dove sono|dove si trova)"
  how_is: "(com'è|come sono)"
  how_many: "quant(i|e)"
  which: "(qual(e|i)|che)"
  is: "(è|sono)"
  there_is: "(c'è|ci sono)"
  opened: "apert(o|a|i|e)"
  closed: "chius(o|a|i|e)"
  locked: "(bloccat(o|a|i|e)|<closed> a chiave)"
  unlocked: "sbloccat(o|a|i|e)"

  # Verbs
  turn_on: "(accendi|accendere|attiva[re])"
  turn_off: "(spegni|spegnere|disattiva[re])"
  open: "(apri[re]|alza[re])"
  close: "(chiudi|chiudere|abbassa[re])"
  lock: "(blocca[re]|(chiudi|chiudere) a chiave)"
  unlock: "sblocca[re]"
  put: "(metti|mettere)"
  set: "(imposta[re]|regola[re]|cambia[re]|<put>)"
  numeric_value_set: "(<set>|porta[re]|alza[re]|abbassa[re])"
  add: "(aggiungi|aggiungere)"
  start: "(avvia[re]|fai partire)"
  play: "(riproduci|riprodurre|suona[re]|<put>)"
  clean: "(pulisci|pulire|aspira[re])"
  announce: "annuncia[re]"
  timer_set: "(imposta[re]|crea[re]|<start>|<put>)"
  timer_cancel: "(annulla|cancella|ferma)[re]"

  # Amounts
  percent: "(per cento|percento)"
  brightness: "{brightness} [%|percento]"
  position: "{position} [%|percento]"
  volume: "{volume:volume_level} [%|percento]"
  temperature: "{temperature} [grad(o|i)]"
  hour_unit: "or(a|e)"
  minute_unit: "minut(o|i)"
  second_unit: "second(o|i)"
  timer_duration: "(<timer_duration_hours>|<timer_duration_minutes>|<timer_duration_seconds>)"
  timer_duration_hours: "{timer_hours:hours} <hour_unit> [[e] <timer_duration_minutes>]"
  timer_duration_minutes: "{timer_minutes:minutes} <minute_unit> [[e] <timer_duration_seconds>]"
  timer_duration_seconds: "{timer_seconds:seconds} <second_unit>"
  timer_start: "(<timer_start_hours>|<timer_start_minutes>|<timer_start_seconds>)"
  timer_start_hours: "{timer_hours:start_hours} <hour_unit> [[e] <timer_start_minutes>]"
  timer_start_minutes: "{timer_minutes:start_minutes} <minute_unit> [[e] <timer_start_seconds>]"
  timer_start_seconds: "{timer_seconds:start_seconds} <second_unit>"

lists:
  color:
    values:
      - { in: "ross(o|a)", out: red }
      - { in: arancione, out: orange }
      - { in: "giall(o|a)", out: yellow }
      - { in: verde, out: green }
      - { in: blu, out: blue }
      - { in: viola, out: purple }
      - { in: rosa, out: pink }
      - { in: marrone, out: brown }
      - { in: "ner(o|a)", out: black }
      - { in: "bianc(o|a)", out: white }
  brightness_level:
    values:
      - { in: "massim(o|a)", out: 100 }
      - { in: "minim(o|a)", out: 1 }
  color_temperature_names:
    values:
      - { in: lume di candela, out: 1900 }
      - { in: bianco caldo, out: 2700 }
      - { in: bianco freddo, out: 4000 }
      - { in: luce del giorno, out: 6500 }
  volume_step:
    values:
      - { in: "(alza|aumenta)", out: up }
      - { in: "(abbassa|diminuisci)", out: down }
  on_off_states:
    values:
      - { in: "acces(o|a|i|e)", out: "on" }
      - { in: "spent(o|a|i|e)", out: "off" }
  on_off_domains:
    values:
      - { in: "luc(e|i)", out: light }
      - { in: "interruttor(e|i)", out: switch }
      - { in: "ventilator(e|i)", out: fan }
  lock_states:
    values:
      - { in: "bloccat(o|a|i|e)", out: locked }
      - { in: "sbloccat(o|a|i|e)", out: unlocked }
  cover_states:
    values:
      - { in: "apert(o|a|i|e)", out: open }
      - { in: "chius(o|a|i|e)", out: closed }
  cover_classes:
    values:
      - { in: "venezian(a|e)", out: blind }
      - { in: "tend(a|e) a rullo", out: shade }
      - { in: "tend(a|e)", out: curtain }
      - { in: "(tapparell(a|e)|persian(a|e))", out: shutter }
      - { in: "tend(a|e) da sole", out: awning }
      - { in: "finestr(a|e)", out: window }
      - { in: "port(a|e)", out: door }
      - { in: "[port(a|e) del] garage", out: garage }
      - { in: "cancell(o|i)", out: gate }
  media_class:
    values:
      - { in: "(album|disco)", out: album }
      - { in: "(artista|gruppo)", out: artist }
      - { in: film, out: movie }
      - { in: playlist, out: playlist }
      - { in: podcast, out: podcast }
      - { in: "(brano|canzone)", out: track }
      - { in: serie, out: tv_show }
