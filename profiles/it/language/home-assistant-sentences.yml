# Italian, model-written. The English file of this name explains it.
language: it

expansion_rules:
  il: "(il | lo | la | i | gli | le | l')"
  di: "(del | dello | della | dell' | di)"
  in: "(in | nel | nello | nella | nell' | sul | sulla)"
  su: "(su | sul | sullo | sulla | sull')"
  name: "[<il>] {name}"
  in_area: "(<in> | <di>) {area}"
  there: "(<in_area> | (al | del | nel | in) {floor} | qui)"
  named: "<name> [<in_area>]"
  lights: "([la] luce | [le] luci) [<there>]"
  fans: "(il ventilatore | i ventilatori) [<there>]"
  # The infinitive follows "puoi".
  turn_on: "(accendi | accendere)"
  turn_off: "(spegni | spegnere)"
  open: "(apri | aprire | alza | alzare | tira su)"
  close: "(chiudi | chiudere | abbassa | abbassare | tira giù)"
  set: "(imposta | impostare | metti | mettere | regola | porta)"
  to: "(al | a | all' | allo)"
  percent: "(per cento | percento)"
  next: "(prossima canzone | canzone successiva | prossimo brano | brano successivo)"

lists:
  percent: { range: { from: 0, to: 100 } }
  degrees: { range: { from: 5, to: 35, fractions: halves } }
  color:
    values:
      - { in: "(bianco | bianca)", out: white }
      - { in: "(rosso | rossa)", out: red }
      - { in: arancione, out: orange }
      - { in: "(giallo | gialla)", out: yellow }
      - { in: verde, out: green }
      - { in: blu, out: blue }
      - { in: viola, out: purple }
      - { in: rosa, out: pink }
  shades:
    values:
      - { in: "(la tapparella | le tapparelle | la persiana | le persiane)", out: [shutter, blind] }
      - { in: "(la veneziana | le veneziane)", out: [blind, shade] }
      - { in: "(la tenda | le tende)", out: [curtain, shade] }
      - { in: "(la tenda | le tende) da sole", out: awning }

intents:
  HassTurnOn:
    data:
      - sentences: ["<turn_on> <named>"]
        requires_context: &switchable
          domain: [light, switch, fan, input_boolean, media_player, climate, humidifier]
      - sentences: ["<turn_on> <lights>"]
        slots: { domain: light }
      - sentences: ["<turn_on> tutte le luci"]
        slots: { domain: light, name: all }
      - sentences: ["<turn_on> <fans>"]
        slots: { domain: fan }
      - sentences: ["<open> <named>"]
        requires_context: { domain: [cover, valve] }
      - sentences: ["<open> {shades:device_class} [<there>]"]
        slots: { domain: cover }
      - sentences:
          - "(blocca | bloccare | chiudi | chiudere) <name>"
          - "(chiudi | chiudere) (a chiave <name> | <name> a chiave)"
        requires_context: { domain: lock }
      - sentences: ["(attiva | attivare) (la scena {name} | <name>)"]
        requires_context: { domain: scene }
      - sentences: ["(esegui | eseguire | avvia | avviare) (lo script {name} | <name>)"]
        requires_context: { domain: script }
  HassTurnOff:
    data:
      - sentences: ["<turn_off> <named>"]
        requires_context: *switchable
      - sentences: ["<turn_off> <lights>"]
        slots: { domain: light }
      - sentences: ["<turn_off> tutte le luci"]
        slots: { domain: light, name: all }
      - sentences: ["<turn_off> <fans>"]
        slots: { domain: fan }
      - sentences: ["<close> <named>"]
        requires_context: { domain: [cover, valve] }
      - sentences: ["<close> {shades:device_class} [<there>]"]
        slots: { domain: cover }
      - sentences: ["(sblocca | sbloccare | apri | aprire) <name>"]
        requires_context: { domain: lock }
  HassLightSet:
    data:
      - sentences: ["<set> (<name> | la luminosità <di> {name}) <to> {percent:brightness} <percent>"]
        requires_context: { domain: light, feature: brightness }
      - sentences: ["(<set> | fai) <name> [su | sul | di | in] [colore] {color}"]
        requires_context: { domain: light, feature: color }
      - sentences: ["<set> <lights> <to> {percent:brightness} <percent>"]
        slots: { domain: light }
  HassSetPosition:
    data:
      - sentences: ["(<set> | <open> | <close>) <name> <to> {percent:position} <percent>"]
        requires_context: { domain: cover, feature: position }
  HassFanSetSpeed:
    data:
      - sentences: ["<set> <name> <to> {percent:percentage} <percent>"]
        requires_context: { domain: fan, feature: speed }
  HassClimateSetTemperature:
    data:
      - sentences: ["<set> <name> (a | su) {degrees:temperature} gradi"]
        requires_context: { domain: climate }
      - sentences: ["<set> (la temperatura | il riscaldamento) [<there>] (a | su) {degrees:temperature} gradi"]
  HassClimateGetTemperature:
    data:
      - sentences: ["(che temperatura c'è | qual è la temperatura | quanti gradi ci sono) [<there>]"]
  HassMediaPause:
    data:
      - sentences: ["(metti | mettere) (in pausa <name> | <name> in pausa)"]
        requires_context: { domain: media_player, feature: pause }
      - sentences: ["(metti | mettere) (in pausa la musica [<there>] | la musica [<there>] in pausa)"]
  HassMediaUnpause:
    data:
      - sentences: ["(riprendi | riprendere) la (musica | riproduzione) <su> {name}"]
        requires_context: { domain: media_player, feature: pause }
      - sentences: ["(riprendi | riprendere) la (musica | riproduzione) [<there>]"]
  HassMediaNext:
    data:
      - sentences: ["<next> <su> {name}"]
        requires_context: { domain: media_player, feature: next }
      - sentences: ["<next> [<there>]"]
  HassSetVolume:
    data:
      - sentences: ["<set> il volume <di> {name} <to> {percent:volume_level} <percent>"]
        requires_context: { domain: media_player, feature: volume }
      - sentences: ["<set> il volume [<there>] <to> {percent:volume_level} <percent>"]
  HassGetState:
    data:
      - sentences:
          - "è (acces(o|a) | spent(o|a)) <named>"
          - "<named> è (acces(o|a) | spent(o|a))"
        requires_context:
          { domain: [light, switch, fan, input_boolean, media_player, climate, humidifier, binary_sensor] }
      - sentences:
          - "è (apert(o|a) | chius(o|a)) <name>"
          - "<name> è (apert(o|a) | chius(o|a))"
        requires_context: { domain: [cover, valve, binary_sensor] }
      - sentences:
          - "è (chius(o|a) [a chiave] | apert(o|a) | bloccat(o|a)) <name>"
          - "<name> è (chius(o|a) [a chiave] | apert(o|a) | bloccat(o|a))"
        requires_context: { domain: lock }
      - sentences: ["(qual è | com'è | quanto segna) <name>"]
        requires_context: { domain: [sensor, weather] }
  HassGetCurrentTime:
    data:
      - sentences: ["(che ore sono | che ora è)"]
