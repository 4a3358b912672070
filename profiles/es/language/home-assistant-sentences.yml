# Spanish, model-written. The English file of this name explains it.
language: es

expansion_rules:
  el: "(el | la | los | las)"
  de: "(del | de la | de los | de las | de)"
  name: "[<el>] {name}"
  in_area: "(en [<el>] | <de>) {area}"
  there: "(<in_area> | (en [<el>] | <de>) {floor} | aquí | de aquí)"
  named: "<name> [<in_area>]"
  lights: "([la] luz | [las] luces) [<there>]"
  fans: "(el ventilador | los ventiladores) [<there>]"
  # The infinitive follows "puedes".
  turn_on: "(enciende | encender | prende | prender)"
  turn_off: "(apaga | apagar)"
  open: "(abre | abrir | sube | subir)"
  close: "(cierra | cerrar | baja | bajar)"
  set: "(pon | poner | ajusta | ajustar)"
  to: "(al | a | en)"
  percent: "por ciento"
  next: "(siguiente canción | canción siguiente | (salta | pasa) (la | esta) canción)"

lists:
  percent: { range: { from: 0, to: 100 } }
  degrees: { range: { from: 5, to: 35, fractions: halves } }
  color:
    values:
      - { in: "(blanco | blanca)", out: white }
      - { in: "(rojo | roja)", out: red }
      - { in: naranja, out: orange }
      - { in: "(amarillo | amarilla)", out: yellow }
      - { in: verde, out: green }
      - { in: azul, out: blue }
      - { in: "(morado | violeta)", out: purple }
      - { in: rosa, out: pink }
  shades:
    values:
      - { in: "(la persiana | las persianas)", out: [shutter, blind, shade] }
      - { in: "(el estor | los estores)", out: [blind, shade] }
      - { in: "(la cortina | las cortinas)", out: curtain }
      - { in: "(el toldo | los toldos)", out: awning }

intents:
  HassTurnOn:
    data:
      - sentences: ["<turn_on> <named>"]
        requires_context: &switchable
          domain: [light, switch, fan, input_boolean, media_player, climate, humidifier]
      - sentences: ["<turn_on> <lights>"]
        slots: { domain: light }
      - sentences: ["<turn_on> todas las luces"]
        slots: { domain: light, name: all }
      - sentences: ["<turn_on> <fans>"]
        slots: { domain: fan }
      - sentences: ["<open> <named>"]
        requires_context: { domain: [cover, valve] }
      - sentences: ["<open> {shades:device_class} [<there>]"]
        slots: { domain: cover }
      - sentences:
          - "(bloquea | bloquear | cierra | cerrar) <name>"
          - "(cierra | cerrar) (con llave <name> | <name> con llave)"
          - "(echa | echar) la llave (a | de) <name>"
        requires_context: { domain: lock }
      - sentences: ["(activa | activar) (la escena {name} | <name>)"]
        requires_context: { domain: scene }
      - sentences: ["(ejecuta | ejecutar | inicia | iniciar) (el script {name} | <name>)"]
        requires_context: { domain: script }
  HassTurnOff:
    data:
      - sentences: ["<turn_off> <named>"]
        requires_context: *switchable
      - sentences: ["<turn_off> <lights>"]
        slots: { domain: light }
      - sentences: ["<turn_off> todas las luces"]
        slots: { domain: light, name: all }
      - sentences: ["<turn_off> <fans>"]
        slots: { domain: fan }
      - sentences: ["<close> <named>"]
        requires_context: { domain: [cover, valve] }
      - sentences: ["<close> {shades:device_class} [<there>]"]
        slots: { domain: cover }
      - sentences: ["(desbloquea | desbloquear | abre | abrir) <name>"]
        requires_context: { domain: lock }
  HassLightSet:
    data:
      - sentences: ["<set> (<name> | el brillo <de> {name}) <to> {percent:brightness} <percent>"]
        requires_context: { domain: light, feature: brightness }
      - sentences: ["<set> <name> [en | de] [color] {color}"]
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
      - sentences: ["<set> <name> (a | en) {degrees:temperature} grados"]
        requires_context: { domain: climate }
      - sentences: ["<set> la (temperatura | calefacción) [<there>] (a | en) {degrees:temperature} grados"]
  HassClimateGetTemperature:
    data:
      - sentences: ["(qué temperatura (hace | hay) | cuál es la temperatura | cuántos grados (hace | hay)) [<there>]"]
  HassMediaPause:
    data:
      - sentences:
          - "(pausa | pausar) <name>"
          - "(pon | poner) <name> en pausa"
        requires_context: { domain: media_player, feature: pause }
      - sentences:
          - "(pausa | pausar) la música [<there>]"
          - "(pon | poner) la música [<there>] en pausa"
  HassMediaUnpause:
    data:
      - sentences: ["(reanuda | reanudar) [la música en] <name>"]
        requires_context: { domain: media_player, feature: pause }
      - sentences: ["(reanuda | reanudar | continúa) la música [<there>]"]
  HassMediaNext:
    data:
      - sentences: ["<next> en <name>"]
        requires_context: { domain: media_player, feature: next }
      - sentences: ["<next> [<there>]"]
  HassSetVolume:
    data:
      - sentences: ["<set> el volumen <de> {name} <to> {percent:volume_level} <percent>"]
        requires_context: { domain: media_player, feature: volume }
      - sentences: ["<set> el volumen [<there>] <to> {percent:volume_level} <percent>"]
  HassGetState:
    data:
      - sentences:
          - "está (encendid(o|a) | apagad(o|a)) <named>"
          - "está <named> (encendid(o|a) | apagad(o|a))"
        requires_context:
          { domain: [light, switch, fan, input_boolean, media_player, climate, humidifier, binary_sensor] }
      - sentences:
          - "está (abiert(o|a) | cerrad(o|a)) <name>"
          - "está <name> (abiert(o|a) | cerrad(o|a))"
        requires_context: { domain: [cover, valve, binary_sensor] }
      - sentences:
          - "está (cerrad(o|a) [con llave] | abiert(o|a) | bloquead(o|a)) <name>"
          - "está <name> (cerrad(o|a) [con llave] | abiert(o|a) | bloquead(o|a))"
        requires_context: { domain: lock }
      - sentences: ["(cuál es | cómo está | cuánto marca) <name>"]
        requires_context: { domain: [sensor, weather] }
  HassGetCurrentTime:
    data:
      - sentences: ["qué hora es"]
