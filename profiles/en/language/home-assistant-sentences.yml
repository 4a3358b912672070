# What can be said to a house in Home Assistant. It is hassil, like the files in custom_sentences.
# The context of a {name} has its domain, its device_class, and each feature that it has.
language: en

expansion_rules:
  name: "[the] {name}"
  place: "([the] {area} | [the] {floor})"
  there: "(in [the] {area} | on the {floor} | in here)"
  named: "<name> [in the {area}]"
  turn: "(turn | switch)"
  lights: "(light | lights)"

lists:
  percent: { range: { from: 0, to: 100 } }
  degrees: { range: { from: 5, to: 90 } }
  half_degrees: { range: { from: 14, to: 26, fractions: halves } }
  color:
    values: [white, red, orange, yellow, green, blue, purple, pink]
  shades:
    values:
      - { in: "(blind | blinds | shade | shades)", out: [blind, shade] }
      - { in: "(curtain | curtains)", out: curtain }
      - { in: "(shutter | shutters)", out: shutter }
      - { in: awning, out: awning }

intents:
  HassTurnOn:
    data:
      - sentences: ["<turn> on <named>", "<turn> <name> on"]
        requires_context: &switchable
          domain: [light, switch, fan, input_boolean, media_player, climate, humidifier]
      - sentences:
          ["<turn> on [the] <lights> [<there>]", "<turn> on <place> <lights>", "[<turn> the] lights on [<there>]"]
        slots: { domain: light }
      - sentences: ["<turn> on all [of] [the] lights"]
        slots: { domain: light, name: all }
      - sentences: ["<turn> on [the] (fan | fans) [<there>]"]
        slots: { domain: fan }
      - sentences: ["(open | raise) <named>"]
        requires_context: { domain: [cover, valve] }
      - sentences:
          ["(open | raise) [the] {shades:device_class} [<there>]", "(open | raise) <place> {shades:device_class}"]
        slots: { domain: cover }
      - sentences: ["lock <name>"]
        requires_context: { domain: lock }
      - sentences: ["(activate | turn on) <name> [scene]"]
        requires_context: { domain: scene }
      - sentences: ["(run | start) <name> [script]"]
        requires_context: { domain: script }
  HassTurnOff:
    data:
      - sentences: ["<turn> off <named>", "<turn> <name> off"]
        requires_context: *switchable
      - sentences:
          ["<turn> off [the] <lights> [<there>]", "<turn> off <place> <lights>", "[<turn> the] lights off [<there>]"]
        slots: { domain: light }
      - sentences: ["<turn> off all [of] [the] lights"]
        slots: { domain: light, name: all }
      - sentences: ["<turn> off [the] (fan | fans) [<there>]"]
        slots: { domain: fan }
      - sentences: ["(close | shut | lower) <named>"]
        requires_context: { domain: [cover, valve] }
      - sentences:
          [
            "(close | shut | lower) [the] {shades:device_class} [<there>]",
            "(close | lower) <place> {shades:device_class}",
          ]
        slots: { domain: cover }
      - sentences: ["unlock <name>"]
        requires_context: { domain: lock }
  HassLightSet:
    data:
      - sentences: ["(set | dim) <name> [brightness] to {percent:brightness} percent"]
        requires_context: { domain: light, feature: brightness }
      - sentences: ["(set <name> to | make <name>) {color}"]
        requires_context: { domain: light, feature: color }
      - sentences: ["(set | dim) (the lights [<there>] | <place> lights) to {percent:brightness} percent"]
        slots: { domain: light }
  HassSetPosition:
    data:
      - sentences: ["set <name> to {percent:position} percent"]
        requires_context: { domain: cover, feature: position }
  HassFanSetSpeed:
    data:
      - sentences: ["set <name> [speed] to {percent:percentage} percent"]
        requires_context: { domain: fan, feature: speed }
  HassClimateSetTemperature:
    data:
      - sentences: ["set <name> to ({degrees:temperature} | {half_degrees:temperature}) [degrees]"]
        requires_context: { domain: climate }
      - sentences: ["set the temperature [<there>] to ({degrees:temperature} | {half_degrees:temperature}) [degrees]"]
  HassClimateGetTemperature:
    data:
      - sentences: ["((what is | what's) the temperature | how (warm | cold) is it) [<there>]"]
  HassMediaPause:
    data:
      - sentences: ["pause <name>"]
        requires_context: { domain: media_player, feature: pause }
      - sentences: ["pause the music [<there>]"]
  HassMediaUnpause:
    data:
      - sentences: ["(resume | continue) <name>"]
        requires_context: { domain: media_player, feature: pause }
      - sentences: ["(resume | continue) the music [<there>]"]
  HassMediaNext:
    data:
      - sentences: ["(next | skip this) (song | track) on <name>"]
        requires_context: { domain: media_player, feature: next }
      - sentences: ["(next | skip this) (song | track) [<there>]"]
  HassSetVolume:
    data:
      - sentences: ["set (<name> volume | the volume of <name>) to {percent:volume_level} percent"]
        requires_context: { domain: media_player, feature: volume }
      - sentences: ["set the volume [<there>] to {percent:volume_level} percent"]
  HassGetState:
    data:
      - sentences: ["is <named> (on | off)"]
        requires_context:
          { domain: [light, switch, fan, input_boolean, media_player, climate, humidifier, binary_sensor] }
      - sentences: ["is <name> (open | closed)"]
        requires_context: { domain: [cover, valve, binary_sensor] }
      - sentences: ["is <name> (locked | unlocked)"]
        requires_context: { domain: lock }
      - sentences: ["(what is | what's) <name>"]
        requires_context: { domain: [sensor, weather] }
  HassGetCurrentTime:
    data:
      - sentences: ["what time is it"]
