# French, model-written. The English file of this name explains it.
language: fr

expansion_rules:
  le: "(le | la | les | l')"
  de: "(du | de la | des | de l' | de)"
  name: "[<le>] {name}"
  there: "((dans <le> | <de> | au | à la) {area} | (à l' | au | du | de l') {floor} | ici)"
  named: "<name> [(dans <le> | <de>) {area}]"
  lights: "(la lumière | les lumières)"
  percent: "(pour cent | pourcent)"
  set: "(mets | règle)"

lists:
  percent: { range: { from: 0, to: 100 } }
  degrees: { range: { from: 5, to: 35, fractions: halves } }
  color:
    values:
      - { in: blanc, out: white }
      - { in: rouge, out: red }
      - { in: orange, out: orange }
      - { in: jaune, out: yellow }
      - { in: vert, out: green }
      - { in: bleu, out: blue }
      - { in: violet, out: purple }
      - { in: rose, out: pink }
  shades:
    values:
      - { in: "(le store | les stores)", out: [blind, shade, awning] }
      - { in: "(le rideau | les rideaux)", out: curtain }
      - { in: "(le volet | les volets)", out: shutter }

intents:
  HassTurnOn:
    data:
      - sentences: ["allume <named>"]
        requires_context: &switchable
          domain: [light, switch, fan, input_boolean, media_player, climate, humidifier]
      - sentences: ["allume <lights> [<there>]"]
        slots: { domain: light }
      - sentences: ["allume toutes les lumières"]
        slots: { domain: light, name: all }
      - sentences: ["allume (le ventilateur | les ventilateurs) [<there>]"]
        slots: { domain: fan }
      - sentences: ["(ouvre | monte) <named>"]
        requires_context: { domain: [cover, valve] }
      - sentences: ["(ouvre | monte) {shades:device_class} [<there>]"]
        slots: { domain: cover }
      - sentences: ["verrouille <name>"]
        requires_context: { domain: lock }
      - sentences: ["active (la scène {name} | <name>)"]
        requires_context: { domain: scene }
      - sentences: ["lance (le script {name} | <name>)"]
        requires_context: { domain: script }
  HassTurnOff:
    data:
      - sentences: ["éteins <named>"]
        requires_context: *switchable
      - sentences: ["éteins <lights> [<there>]"]
        slots: { domain: light }
      - sentences: ["éteins toutes les lumières"]
        slots: { domain: light, name: all }
      - sentences: ["éteins (le ventilateur | les ventilateurs) [<there>]"]
        slots: { domain: fan }
      - sentences: ["(ferme | baisse) <named>"]
        requires_context: { domain: [cover, valve] }
      - sentences: ["(ferme | baisse) {shades:device_class} [<there>]"]
        slots: { domain: cover }
      - sentences: ["déverrouille <name>"]
        requires_context: { domain: lock }
  HassLightSet:
    data:
      - sentences: ["<set> <name> à {percent:brightness} <percent>"]
        requires_context: { domain: light, feature: brightness }
      - sentences: ["<set> <name> en {color}"]
        requires_context: { domain: light, feature: color }
      - sentences: ["<set> <lights> [<there>] à {percent:brightness} <percent>"]
        slots: { domain: light }
  HassSetPosition:
    data:
      - sentences: ["<set> <name> à {percent:position} <percent>"]
        requires_context: { domain: cover, feature: position }
  HassFanSetSpeed:
    data:
      - sentences: ["<set> <name> à {percent:percentage} <percent>"]
        requires_context: { domain: fan, feature: speed }
  HassClimateSetTemperature:
    data:
      - sentences: ["<set> <name> à {degrees:temperature} degrés"]
        requires_context: { domain: climate }
      - sentences: ["<set> la température [<there>] à {degrees:temperature} degrés"]
  HassClimateGetTemperature:
    data:
      - sentences: ["(quelle est la température | combien fait-il) [<there>]"]
  HassMediaPause:
    data:
      - sentences: ["mets <name> en pause"]
        requires_context: { domain: media_player, feature: pause }
      - sentences: ["mets la musique [<there>] en pause"]
  HassMediaUnpause:
    data:
      - sentences: ["reprends la (musique | lecture) sur <name>"]
        requires_context: { domain: media_player, feature: pause }
      - sentences: ["reprends la (musique | lecture) [<there>]"]
  HassMediaNext:
    data:
      - sentences: ["(morceau suivant | chanson suivante) sur <name>"]
        requires_context: { domain: media_player, feature: next }
      - sentences: ["(morceau suivant | chanson suivante) [<there>]"]
  HassSetVolume:
    data:
      - sentences: ["<set> le volume <de> {name} à {percent:volume_level} <percent>"]
        requires_context: { domain: media_player, feature: volume }
      - sentences: ["<set> le volume [<there>] à {percent:volume_level} <percent>"]
  HassGetState:
    data:
      - sentences: ["est-ce que <named> est (allumé | allumée | éteint | éteinte)"]
        requires_context:
          { domain: [light, switch, fan, input_boolean, media_player, climate, humidifier, binary_sensor] }
      - sentences: ["est-ce que <name> est (ouvert | ouverte | fermé | fermée)"]
        requires_context: { domain: [cover, valve, binary_sensor] }
      - sentences: ["est-ce que <name> est (verrouillé | verrouillée)"]
        requires_context: { domain: lock }
      - sentences: ["(quel | quelle) est <name>"]
        requires_context: { domain: [sensor, weather] }
  HassGetCurrentTime:
    data:
      - sentences: ["quelle heure est-il"]
