# Dutch, model-written. The English file of this name explains it.
doors:
  # A compound ends in its kind: "voordeur" is a door, but "deurbel" is not.
  - (deur(en)?|(?<!pas|rap)poort(je)?|hek(je)?|slagboom)( ?(opener|openen|open|slot|relais|motor|zoemer))?( links| rechts| voor| achter| garage| oprit| tuin| schuur)?$
  - \bontgrendel|\bvan (het )?slot$
  - \bgarage ?open(en|er)?$
door-covers: [garage, oprit]

replies:
  objections:
    not-found: Ik heb dat apparaat niet gevonden.
    ambiguous: Meerdere apparaten heten zo. Noem ook de ruimte.
    no-area: Ik weet niet welke ruimte dit is. Noem ook de ruimte.
    no-domain: Zeg welk soort apparaat je bedoelt.
    guarded: Deuren ontgrendelen en openen met je stem staat uit.
    unreachable: Home Assistant is niet bereikbaar.
    failed: Home Assistant kon dat niet uitvoeren.
  actions:
    other: ["{name} staat aan.", "{name} staat uit."]
    cover: &opening ["{name} gaat open.", "{name} gaat dicht."]
    valve: *opening
    lock: ["{name} gaat op slot.", "{name} gaat van het slot."]
    scene: ["{name} is geactiveerd.", "{name} is gestopt."]
    script: ["{name} is gestart.", "{name} is gestopt."]
  done: Gedaan.
  time: Het is {time}.
  temperature: Het is {degrees} graden.
  state: "{name} is {state}."
  states:
    "on": aan
    "off": uit
    open: open
    closed: dicht
    opening: aan het opengaan
    closing: aan het dichtgaan
    locked: op slot
    unlocked: niet op slot
    jammed: vastgelopen
    playing: aan het afspelen
    paused: gepauzeerd
    idle: inactief
    heat: aan het verwarmen
    cool: aan het koelen
    auto: automatisch
    sunny: zonnig
    clear-night: helder
    partlycloudy: half bewolkt
    cloudy: bewolkt
    rainy: regenachtig
    pouring: erg nat
    snowy: winters
    fog: mistig
    windy: winderig
    unavailable: niet beschikbaar
    unknown: onbekend

labels:
  intent: Intentie
  last_heard: Laatst gehoord
  activity: Activiteit
  microphone: Microfoon
  mute: Dempen
  volume: Volume
  sensitivity: Gevoeligheid
  listen: Luisteren
  say: Omroepen
