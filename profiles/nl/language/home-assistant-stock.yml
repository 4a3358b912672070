# Dutch, model-written. The English file of this name explains it.
language: nl

skip_words: [alsjeblieft, alstublieft, graag, bedankt, kun je, wil je]

expansion_rules:
  # Things and places
  name: "[de|het] {name}"
  area: "[de|het] {area}"
  floor: "[de|het] {floor} [verdieping]"
  in: "(in|op|van|bij)"
  of: "van"
  by: "(door|met)"
  to: "(op|naar|tot)"
  my: "(mijn|m'n|onze|ons)"
  all: "(alle|al de|elk[e])"
  here: "(hier|in deze (kamer|ruimte))"
  name_area: "(<name> <in> <area>|<in> <area> <name>|<area> {name})"
  light_no_article: "(licht[en]|lamp[en]|verlichting)"
  light: "[de|het] <light_no_article>"
  all_light: "alle <light_no_article>"
  fan: "[de] ventilator[s|en]"
  switch: "[de] (schakelaar[s]|stekker[s])"
  lock: "[de|het] (slot|sloten|deurslot)"
  sensor: "[de] sensor[s|en]"
  awning: "[de|het] zonnescherm[en]"
  blind: "[de] jaloezie[ën]"
  curtain: "[de|het] gordijn[en]"
  shade: "[de|het] rolgordijn[en]"
  shutter: "[de|het] rolluik[en]"
  window: "[de|het] (raam|ramen)"
  door: "[de] deur[en]"
  garage: "[de] garage[deur]"
  gate: "[de|het] (poort[en]|hek[ken])"
  cover: "(<awning>|<blind>|<curtain>|<shade>|<shutter>)"
  media_item: "(nummer|liedje|aflevering)"
  timer: "(timer|kookwekker)"
  temp: "[de] temperatuur"

  # Questions and states
  is: "(is|zijn|staat|staan)"
  what_is: "wat (is|zijn)"
  where_is: "waar (is|zijn)"
  how_is: "hoe (is|zijn)"
  how_many: "hoeveel"
  which: "welk[e]"
  state: "[de] (status|stand|toestand)"
  warm: "(warm|koud|heet)"
  open: "(open|omhoog|geopend)"
  closed: "(dicht|omlaag|gesloten)"
  locked: "(op slot|vergrendeld)"
  unlocked: "(van [het] slot|ontgrendeld)"

  # Verbs
  would: "(wil|kun|kan|zou) (je|jij|u)"
  change: "(zet|doe|maak|schakel|verander)"
  change_infinitive: "(zetten|doen|maken|schakelen|veranderen)"
  numeric_value_set: "(<change>|verhoog|verlaag|dim)"
  numeric_value_set_infinitive: "(<change_infinitive>|verhogen|verlagen|dimmen)"

  # Amounts
  degrees: "(graden|graad)"
  brightness_no_article: "(helderheid|felheid)"
  brightness: "[de] <brightness_no_article>"
  brightness_value: "{brightness} [%]"
  position: "{position} [%]"
  volume: "{volume:volume_level} [%]"
  temperature: "{temperature} [<degrees>]"
  timer_duration: "(<timer_duration_hours>|<timer_duration_minutes>|<timer_duration_seconds>)"
  timer_duration_hours: "{timer_hours:hours} (uur|uren) [[en] <timer_duration_minutes>]"
  timer_duration_minutes: "{timer_minutes:minutes} (minuut|minuten) [[en] <timer_duration_seconds>]"
  timer_duration_seconds: "{timer_seconds:seconds} seconde[n]"
  timer_start: "(<timer_start_hours>|<timer_start_minutes>|<timer_start_seconds>)"
  timer_start_hours: "{timer_hours:start_hours} (uur|uren) [[en] <timer_start_minutes>]"
  timer_start_minutes: "{timer_minutes:start_minutes} (minuut|minuten) [[en] <timer_start_seconds>]"
  timer_start_seconds: "{timer_seconds:start_seconds} seconde[n]"

lists:
  color:
    values:
      - { in: rood, out: red }
      - { in: oranje, out: orange }
      - { in: geel, out: yellow }
      - { in: groen, out: green }
      - { in: blauw, out: blue }
      - { in: paars, out: purple }
      - { in: roze, out: pink }
      - { in: bruin, out: brown }
      - { in: zwart, out: black }
      - { in: wit, out: white }
  brightness_level:
    values:
      - { in: "(maximaal|maximum|hoogste)", out: 100 }
      - { in: "(minimaal|minimum|laagste)", out: 1 }
  color_temperature_names:
    values:
      - { in: kaarslicht, out: 1900 }
      - { in: warm wit, out: 2700 }
      - { in: koud wit, out: 4000 }
      - { in: daglicht, out: 6500 }
  volume_step:
    values:
      - { in: "(harder|omhoog)", out: up }
      - { in: "(zachter|omlaag)", out: down }
  on_off_states:
    values:
      - { in: aan, out: "on" }
      - { in: uit, out: "off" }
  on_off_domains:
    values:
      - { in: "(licht[en]|lamp[en])", out: light }
      - { in: "schakelaar[s]", out: switch }
      - { in: "ventilator[s|en]", out: fan }
  lock_states:
    values:
      - { in: "(op slot|vergrendeld)", out: locked }
      - { in: "(van het slot|ontgrendeld)", out: unlocked }
  cover_states:
    values:
      - { in: "(open|geopend)", out: open }
      - { in: "(dicht|gesloten)", out: closed }
  cover_classes:
    values:
      - { in: "jaloezie[ën]", out: blind }
      - { in: "rolgordijn[en]", out: shade }
      - { in: "gordijn[en]", out: curtain }
      - { in: "rolluik[en]", out: shutter }
      - { in: "zonnescherm[en]", out: awning }
      - { in: "(raam|ramen)", out: window }
      - { in: "deur[en]", out: door }
      - { in: "garagedeur[en]", out: garage }
      - { in: "(poort[en]|hek[ken])", out: gate }
  media_class:
    values:
      - { in: album, out: album }
      - { in: "(artiest|band)", out: artist }
      - { in: film, out: movie }
      - { in: "(afspeellijst|playlist)", out: playlist }
      - { in: podcast, out: podcast }
      - { in: "(nummer|liedje)", out: track }
      - { in: serie, out: tv_show }
