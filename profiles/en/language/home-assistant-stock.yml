# Stand-ins for the English rules and lists of Home Assistant, past and present, which a file in custom_sentences may use
# without defining them. The names and slot values are Home Assistant's. The wording is Earshot's.
language: en

skip_words: [please, can you, could you, would you, i want, i'd like, i'd like to, for me]

expansion_rules:
  # Things and places
  the: "(the | my | our)"
  name: "[<the>] {name}"
  area: "[<the>] {area}"
  floor: "[<the>] {floor} [floor]"
  area_floor: "(<area> | <floor>)"
  in: "(in | at | on | of | around | across | throughout)"
  in_area_floor: "[<in>] (<area> | <floor>)"
  here: "[in] (here | (this | <the>) (room | space | area))"
  home: "(house | home | flat | apartment)"
  everywhere: "(everywhere | all over | [<in>] (<the> [whole | entire] <home> | (every | each) room | all [the] rooms))"
  light: "[<the>] (light[s] | lamp[s] | lighting)"
  lockable: "[<the>] ([garage] door[s] | gate[s] | lock[s] | shutter[s] | window[s])"
  track: "(track | song | item)"
  media: "(<track> | music | movie | [tv] show[s] | media [player[s]])"
  temp: "temp[erature]"
  state: "[current | present] (status | state)"

  # Questions
  what_is: "(what is | what[']s | tell me) [<the>]"
  where_is: "(where is | where's)"
  how_is: "(how is | how's)"
  is: "(is | are) [<the> | there]"
  are: "<is>"
  all: "(all [of] [<the>] | each | [each and] every [single])"
  any: "(any | some) [of <the>]"
  are_all: "[<is>] <all>"
  are_any: "[<is>] <any>"
  which: "(what | which) [of <the>]"
  how_many: "how many [of <the>]"
  currently: "(right now | currently | at the moment | presently)"

  # Verbs
  turn: "(turn | switch | bring | change)"
  set: "(set | change | make | turn)"
  numeric_value_set: "(<set> | turn (up | down) | increase | decrease)"
  open: "(open | lift | raise) [up]"
  close: "(close | lower | shut) [down | up]"
  clean: "(clean | vacuum)"
  timer_set: "(set | start | create)"
  timer_cancel: "(stop | cancel)"
  timer_remove: "(take | remove)"

  # Amounts
  brightness: "{brightness} [%]"
  position: "{position} [%]"
  volume: "{volume:volume_level} [%]"
  temperature: "{temperature} [degree[s]] [{temperature_unit}]"
  timer_duration: "(<timer_duration_hours> | <timer_duration_minutes> | <timer_duration_seconds>)"
  timer_duration_hours: >-
    ({timer_hours:hours} (hour[s] [[and] {timer_minutes:minutes} minute[s]] [[and] <timer_duration_seconds>]
    | and a {timer_half:minutes} hour[s]) | {timer_half:minutes} an hour)
  timer_duration_minutes: >-
    ({timer_minutes:minutes} (minute[s] [[and] <timer_duration_seconds>] | and a {timer_half:seconds} minute[s])
    | {timer_half:seconds} a minute)
  timer_duration_seconds: "{timer_seconds:seconds} second[s]"
  timer_start: "(<timer_start_hours> | <timer_start_minutes> | <timer_start_seconds>)"
  timer_start_hours: >-
    {timer_hours:start_hours} hour[s] [[and] {timer_minutes:start_minutes} minute[s]] [[and] <timer_start_seconds>]
  timer_start_minutes: "{timer_minutes:start_minutes} minute[s] [[and] <timer_start_seconds>]"
  timer_start_seconds: "{timer_seconds:start_seconds} second[s]"

lists:
  color:
    values: [red, orange, yellow, green, turquoise, blue, purple, pink, brown, black, white]
  brightness_level:
    values:
      - { in: "(highest | max[imum])", out: 100 }
      - { in: "(lowest | min[imum])", out: 1 }
  color_temperature_names:
    values:
      - { in: "candle[ ]light", out: 1900 }
      - { in: warm white, out: 2700 }
      - { in: "(cool | cold) white", out: 4000 }
      - { in: "day[ ]light", out: 6500 }
  temperature_unit:
    values: [celsius, fahrenheit, { in: centigrade, out: celsius }]
  fan_mode:
    values: ["on", "off", auto, low, medium, middle, high, top, focus, diffuse]
  volume_step:
    values: [up, down]
  timer_half:
    values: [{ in: half, out: 30 }]
  on_off_states:
    values: ["on", "off"]
  on_off_domains:
    values:
      - { in: "light[s]", out: light }
      - { in: "switch[es]", out: switch }
      - { in: "fan[s]", out: fan }
  lock_states:
    values: [locked, unlocked]
  cover_states:
    values: [open, opening, closed, closing]
  cover_classes:
    values:
      - { in: "blind[s]", out: blind }
      - { in: "shade[s]", out: shade }
      - { in: "curtain[s]", out: curtain }
      - { in: "shutter[s]", out: shutter }
      - { in: "awning[s]", out: awning }
      - { in: "window[s]", out: window }
      - { in: "door[s]", out: door }
      - { in: "garage door[s]", out: garage }
      - { in: "gate[s]", out: gate }
  media_class:
    values:
      [album, artist, movie, playlist, podcast, { in: "(track | song)", out: track }, { in: tv show, out: tv_show }]
