# German, model-written. The English file of this name explains it.
language: de

expansion_rules:
  name: "[der | die | das | den] {name}"
  in_area: "(im | in der | in dem | auf dem | auf der) {area}"
  there: "(<in_area> | (im | in der | auf dem) {floor} | hier)"
  named: "<name> [<in_area>]"
  on_player: "(auf dem | auf der | am | im | auf) {name}"
  # An area's name may begin a compound, as in "Wohnzimmerlicht", "Küchenlicht" and "Eingangslicht".
  lights: "([das | die] (licht | lichter | lampe | lampen | beleuchtung) [<there>] | <there> (das licht | die lichter) | [das] {area}[n|s]licht | [die] {area}[n|s]beleuchtung)"
  all_lights: "(alle (lichter | lampen) | überall das licht | das licht überall)"
  fans: "[den | die] (ventilator | ventilatoren | lüfter) [<there>]"
  shades: "[den | die | das] {shades:device_class} [<there>]"
  # The verb comes first and its particle last, or both come last, as after "kannst du".
  switch: "(schalte | schalt | mach | mache)"
  start_on: "(an | ein)"
  end_on: "(an | ein | einschalten | anschalten | anmachen)"
  end_off: "(aus | ausschalten | ausmachen | abschalten)"
  move: "(mach | mache | fahr | fahre | zieh | lass)"
  end_open: "(auf | hoch | öffnen | aufmachen | hochfahren)"
  end_close: "(zu | runter | schließen | zumachen | runterfahren)"
  lock: "(schließ | schließe | sperr | sperre)"
  set: "(stell | stelle | setz | setze)"
  end_set: "(stellen | setzen | einstellen)"
  brightness: "auf {percent:brightness} prozent"
  warmth: "auf {degrees:temperature} grad"
  loudness: "auf {percent:volume_level} prozent"
  next: "(nächstes lied | nächster titel | nächster song)"

lists:
  percent: { range: { from: 0, to: 100 } }
  degrees: { range: { from: 5, to: 35, fractions: halves } }
  color:
    values:
      - { in: weiß, out: white }
      - { in: rot, out: red }
      - { in: orange, out: orange }
      - { in: gelb, out: yellow }
      - { in: grün, out: green }
      - { in: blau, out: blue }
      - { in: "(lila | violett)", out: purple }
      - { in: "(rosa | pink)", out: pink }
  shades:
    values:
      - {
          in: "(rollladen | rollläden | rolladen | rolläden | rollo | rollos | jalousie | jalousien)",
          out: [shutter, blind, shade],
        }
      - { in: "(vorhang | vorhänge | gardine | gardinen)", out: curtain }
      - { in: "(markise | markisen)", out: awning }

intents:
  HassTurnOn:
    data:
      - sentences:
          - "<switch> <named> <start_on>"
          - "<named> <end_on>"
        requires_context: &switchable
          domain: [light, switch, fan, input_boolean, media_player, climate, humidifier]
      - sentences:
          - "<switch> <lights> <start_on>"
          - "<lights> <end_on>"
          - "[<switch>] [das] licht an <there>"
        slots: { domain: light }
      - sentences:
          - "<switch> <all_lights> <start_on>"
          - "<all_lights> <end_on>"
        slots: { domain: light, name: all }
      - sentences:
          - "<switch> <fans> <start_on>"
          - "<fans> <end_on>"
        slots: { domain: fan }
      - sentences:
          - "öffne <named>"
          - "<move> <named> (auf | hoch)"
          - "<lock> <name> auf"
          - "<named> <end_open>"
        requires_context: { domain: [cover, valve] }
      - sentences:
          - "öffne <shades>"
          - "<move> <shades> (auf | hoch)"
          - "<shades> <end_open>"
        slots: { domain: cover }
      - sentences:
          - "<lock> <name> (ab | zu)"
          - "(verriegle | verriegele) <name>"
          - "<name> (abschließen | zusperren | absperren | verriegeln)"
        requires_context: { domain: lock }
      - sentences:
          - "(aktiviere | starte) [die] [szene] {name}"
          - "[die] [szene] {name} aktivieren"
        requires_context: { domain: scene }
      - sentences:
          - "starte [das] [skript] {name}"
          - "(führ | führe) [das] [skript] {name} aus"
          - "[das] [skript] {name} (starten | ausführen)"
        requires_context: { domain: script }
  HassTurnOff:
    data:
      - sentences:
          - "<switch> <named> aus"
          - "<named> <end_off>"
        requires_context: *switchable
      - sentences:
          - "<switch> <lights> aus"
          - "<lights> <end_off>"
          - "[<switch>] [das] licht aus <there>"
        slots: { domain: light }
      - sentences:
          - "<switch> <all_lights> aus"
          - "<all_lights> <end_off>"
        slots: { domain: light, name: all }
      - sentences:
          - "<switch> <fans> aus"
          - "<fans> <end_off>"
        slots: { domain: fan }
      - sentences:
          - "(schließ | schließe) <named>"
          - "<move> <named> (zu | runter | herunter)"
          - "<named> <end_close>"
        requires_context: { domain: [cover, valve] }
      - sentences:
          - "(schließ | schließe) <shades>"
          - "<move> <shades> (zu | runter | herunter)"
          - "<shades> <end_close>"
        slots: { domain: cover }
      - sentences:
          - "(<lock> | mach | mache) <name> auf"
          - "(entriegle | entriegele | entsperre | öffne) <name>"
          - "<name> (aufschließen | aufsperren | entriegeln | öffnen)"
        requires_context: { domain: lock }
  HassLightSet:
    data:
      - sentences:
          - "(<set> | dimm | dimme) <name> <brightness>"
          - "<name> <brightness> [<end_set> | dimmen]"
        requires_context: { domain: light, feature: brightness }
      - sentences:
          - "(<set> <name> auf | (mach | mache) <name>) {color}"
          - "<name> auf {color} [<end_set>]"
        requires_context: { domain: light, feature: color }
      - sentences:
          - "(<set> | dimm | dimme) <lights> <brightness>"
          - "<lights> <brightness> [<end_set> | dimmen]"
        slots: { domain: light }
  HassSetPosition:
    data:
      - sentences:
          - "(<set> | fahr | fahre) <name> auf {percent:position} prozent"
          - "<name> auf {percent:position} prozent [<end_set> | fahren]"
        requires_context: { domain: cover, feature: position }
  HassFanSetSpeed:
    data:
      - sentences:
          - "<set> <name> auf {percent:percentage} prozent"
          - "<name> auf {percent:percentage} prozent [<end_set>]"
        requires_context: { domain: fan, feature: speed }
  HassClimateSetTemperature:
    data:
      - sentences:
          - "<set> <name> <warmth> [ein]"
          - "<name> <warmth> [<end_set>]"
        requires_context: { domain: climate }
      - sentences:
          - "<set> die (temperatur | heizung) [<there>] <warmth> [ein]"
          - "[die] (temperatur | heizung) [<there>] <warmth> [<end_set>]"
  HassClimateGetTemperature:
    data:
      - sentences: ["(wie (warm | kalt) ist es | wie ist die temperatur | wie viel grad (sind | hat) es) [<there>]"]
  HassMediaPause:
    data:
      - sentences:
          - "pausiere <name>"
          - "<name> pausieren"
        requires_context: { domain: media_player, feature: pause }
      - sentences:
          - "pausiere die musik [<there>]"
          - "(halt | halte) die musik [<there>] an"
          - "[die] musik [<there>] (pausieren | anhalten)"
  HassMediaUnpause:
    data:
      - sentences:
          - "(setz | setze) die (musik | wiedergabe) <on_player> fort"
          - "<name> fortsetzen"
        requires_context: { domain: media_player, feature: pause }
      - sentences:
          - "(setz | setze) die (musik | wiedergabe) [<there>] fort"
          - "[die] (musik | wiedergabe) [<there>] fortsetzen"
  HassMediaNext:
    data:
      - sentences: ["<next> <on_player>"]
        requires_context: { domain: media_player, feature: next }
      - sentences: ["<next> [<there>]"]
  HassSetVolume:
    data:
      - sentences:
          - "<set> die lautstärke (vom | von | von der) {name} <loudness>"
          - "[<set>] <name> <loudness> lautstärke"
        requires_context: { domain: media_player, feature: volume }
      - sentences:
          - "<set> die lautstärke [<there>] <loudness>"
          - "[die] lautstärke [<there>] <loudness> [<end_set>]"
  HassGetState:
    data:
      - sentences: ["ist <named> (an | aus | eingeschaltet | ausgeschaltet)"]
        requires_context:
          { domain: [light, switch, fan, input_boolean, media_player, climate, humidifier, binary_sensor] }
      - sentences: ["(ist | sind) <name> (offen | auf | zu | geöffnet | geschlossen)"]
        requires_context: { domain: [cover, valve, binary_sensor] }
      - sentences: ["ist <name> (abgeschlossen | aufgeschlossen | verriegelt | zugesperrt | offen | zu)"]
        requires_context: { domain: lock }
      - sentences: ["(wie | wie hoch | was) ist <name>"]
        requires_context: { domain: [sensor, weather] }
  HassGetCurrentTime:
    data:
      - sentences: ["(wie spät ist es | wie viel uhr ist es)"]
