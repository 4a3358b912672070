# Dutch, model-written. The English file of this name explains it.
language: nl

expansion_rules:
  name: "[de | het] {name}"
  in_area: "(in | op | van) [de | het] {area}"
  there: "(<in_area> | op [de | het] {floor} | hier)"
  named: "<name> [<in_area>]"
  # An area's name may begin a compound, as in "keukenlicht".
  light: "([het | de] (licht | lichten | lamp | lampen | verlichting))"
  lights: "(<light> [<there>] | <there> <light> | [het] {area}licht | [de] {area}(lampen|verlichting))"
  all_lights: "(alle (lichten | lampen) | overal het licht)"
  fans: "[de] (ventilator | ventilatoren) [<there>]"
  shades: "[de | het] {shades:device_class} [<there>]"
  # The verb comes first and its particle last, or both come last, as after "kun je".
  switch: "(doe | zet | schakel)"
  end_on: "(aan | aandoen | aanzetten | inschakelen)"
  end_off: "(uit | uitdoen | uitzetten | uitschakelen)"
  end_open: "(open | omhoog | openen | opendoen | omhoog doen)"
  end_close: "(dicht | omlaag | sluiten | dichtdoen | omlaag doen)"
  brightness: "(op | naar) {percent:brightness} procent"
  warmth: "op {degrees:temperature} graden"
  loudness: "op {percent:volume_level} procent"
  next: "(volgende | volgend) (nummer | liedje)"

lists:
  percent: { range: { from: 0, to: 100 } }
  degrees: { range: { from: 5, to: 35, fractions: halves } }
  color:
    values:
      - { in: wit, out: white }
      - { in: rood, out: red }
      - { in: oranje, out: orange }
      - { in: geel, out: yellow }
      - { in: groen, out: green }
      - { in: blauw, out: blue }
      - { in: paars, out: purple }
      - { in: roze, out: pink }
  shades:
    values:
      - { in: "(rolluik | rolluiken)", out: shutter }
      - { in: "(jaloezie | jaloezieën | rolgordijn | rolgordijnen)", out: [blind, shade] }
      - { in: "(gordijn | gordijnen)", out: curtain }
      - { in: "(zonnescherm | zonneschermen)", out: awning }

intents:
  HassTurnOn:
    data:
      - sentences:
          - "(<switch> <named> aan | schakel <named> in)"
          - "<switch> <name> aan <in_area>"
          - "<named> <end_on>"
        requires_context: &switchable
          domain: [light, switch, fan, input_boolean, media_player, climate, humidifier]
      - sentences:
          - "(<switch> <lights> aan | schakel <lights> in)"
          - "[<switch>] <light> aan <there>"
          - "<lights> <end_on>"
        slots: { domain: light }
      - sentences:
          - "<switch> <all_lights> aan"
          - "<all_lights> <end_on>"
        slots: { domain: light, name: all }
      - sentences:
          - "<switch> <fans> aan"
          - "<fans> <end_on>"
        slots: { domain: fan }
      - sentences:
          - "open <named>"
          - "(doe | zet | maak) <named> (open | omhoog)"
          - "<named> <end_open>"
        requires_context: { domain: [cover, valve] }
      - sentences:
          - "open <shades>"
          - "doe <shades> (open | omhoog)"
          - "<shades> <end_open>"
        slots: { domain: cover }
      - sentences:
          - "vergrendel <name>"
          - "(doe | zet | draai) <name> op slot"
          - "<name> (op slot [doen] | vergrendelen)"
        requires_context: { domain: lock }
      - sentences:
          - "(activeer | start) [de] [scène] {name}"
          - "[de] [scène] {name} activeren"
        requires_context: { domain: scene }
      - sentences:
          - "start [het] [script] {name}"
          - "voer [het] [script] {name} uit"
          - "[het] [script] {name} (starten | uitvoeren)"
        requires_context: { domain: script }
  HassTurnOff:
    data:
      - sentences:
          - "<switch> <named> uit"
          - "<switch> <name> uit <in_area>"
          - "<named> <end_off>"
        requires_context: *switchable
      - sentences:
          - "<switch> <lights> uit"
          - "[<switch>] <light> uit <there>"
          - "<lights> <end_off>"
        slots: { domain: light }
      - sentences:
          - "<switch> <all_lights> uit"
          - "<all_lights> <end_off>"
        slots: { domain: light, name: all }
      - sentences:
          - "<switch> <fans> uit"
          - "<fans> <end_off>"
        slots: { domain: fan }
      - sentences:
          - "sluit <named>"
          - "(doe | maak) <named> (dicht | omlaag | naar beneden)"
          - "<named> <end_close>"
        requires_context: { domain: [cover, valve] }
      - sentences:
          - "sluit <shades>"
          - "doe <shades> (dicht | omlaag | naar beneden)"
          - "<shades> <end_close>"
        slots: { domain: cover }
      - sentences:
          - "(ontgrendel | open) <name>"
          - "(doe | haal | draai) <name> van [het] slot"
          - "(doe | maak) <name> open"
          - "<name> (van het slot (doen | halen) | ontgrendelen | openen | opendoen)"
        requires_context: { domain: lock }
  HassLightSet:
    data:
      - sentences:
          - "(zet | dim) <name> <brightness>"
          - "<name> <brightness> [zetten | dimmen]"
        requires_context: { domain: light, feature: brightness }
      - sentences:
          - "(zet <name> op | maak <name>) {color}"
          - "<name> (op {color} [zetten] | {color} maken)"
        requires_context: { domain: light, feature: color }
      - sentences:
          - "(zet | dim) <lights> <brightness>"
          - "<lights> <brightness> [zetten | dimmen]"
        slots: { domain: light }
  HassSetPosition:
    data:
      - sentences:
          - "zet <name> op {percent:position} procent"
          - "<name> op {percent:position} procent [zetten]"
        requires_context: { domain: cover, feature: position }
  HassFanSetSpeed:
    data:
      - sentences:
          - "zet <name> op {percent:percentage} procent"
          - "<name> op {percent:percentage} procent [zetten]"
        requires_context: { domain: fan, feature: speed }
  HassClimateSetTemperature:
    data:
      - sentences:
          - "zet <name> <warmth>"
          - "<name> <warmth> [zetten]"
        requires_context: { domain: climate }
      - sentences:
          - "zet de (temperatuur | verwarming) [<there>] <warmth>"
          - "[de] (temperatuur | verwarming) [<there>] <warmth> [zetten]"
  HassClimateGetTemperature:
    data:
      - sentences: ["(hoe (warm | koud) is het | wat is de temperatuur | hoeveel graden is het) [<there>]"]
  HassMediaPause:
    data:
      - sentences:
          - "pauzeer <name>"
          - "zet <name> op pauze"
          - "<name> pauzeren"
        requires_context: { domain: media_player, feature: pause }
      - sentences:
          - "pauzeer de muziek [<there>]"
          - "zet de muziek [<there>] op pauze"
          - "de muziek [<there>] pauzeren"
  HassMediaUnpause:
    data:
      - sentences:
          - "hervat [de muziek op] <name>"
          - "<name> hervatten"
        requires_context: { domain: media_player, feature: pause }
      - sentences:
          - "hervat de muziek [<there>]"
          - "de muziek [<there>] hervatten"
  HassMediaNext:
    data:
      - sentences: ["<next> op <name>"]
        requires_context: { domain: media_player, feature: next }
      - sentences: ["<next> [<there>]"]
  HassSetVolume:
    data:
      - sentences:
          - "zet het volume van <name> <loudness>"
          - "het volume van <name> <loudness> [zetten]"
        requires_context: { domain: media_player, feature: volume }
      - sentences:
          - "zet het volume [<there>] <loudness>"
          - "[het] volume [<there>] <loudness> [zetten]"
  HassGetState:
    data:
      - sentences: ["(is | staat) <named> (aan | uit)"]
        requires_context:
          { domain: [light, switch, fan, input_boolean, media_player, climate, humidifier, binary_sensor] }
      - sentences: ["(is | staat | zijn) <name> (open | dicht | gesloten)"]
        requires_context: { domain: [cover, valve, binary_sensor] }
      - sentences: ["(is | zit) <name> (op slot | van het slot | vergrendeld | open | dicht)"]
        requires_context: { domain: lock }
      - sentences: ["(wat | hoe | hoe hoog) is <name>"]
        requires_context: { domain: [sensor, weather] }
  HassGetCurrentTime:
    data:
      - sentences: ["hoe laat is het"]
