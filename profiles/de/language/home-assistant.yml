# German, model-written. The English file of this name explains it.
doors:
  # A compound ends in its kind: "Haustür" and "Hoftor" are doors, but "Temperatur", "Monitor" and "Türklingel" are not.
  - ((?<![aiu]|ul|uk)tur(en)?|(\b|haus|keller|garten)ture|tuere?n?|(?<![aioucp]|[aeu]k|[aei]s)tor|\btore|pforte|schranke)( ?(oe?ffner|oe?ffnen|oe?ffnung|auf|antrieb|motor|summer|schloss|relais|impuls|taster|schalter|steuerung))?( links| rechts| vorne?| hinten| oben| unten| garage| einfahrt| hof| garten| keller| eingang)?$
  - \b(aufschliess|aufsperr|entsperr|entriegel)
  - \bgarage (auf|oe?ffnen)$|\boe?ffne (\S+ )?garage$|garagenoe?ffner
door-covers: [garage, einfahrt]

replies:
  objections:
    not-found: Ich habe kein solches Gerät gefunden.
    ambiguous: Mehrere Geräte heißen so. Nenne auch den Raum.
    no-area: Ich weiß nicht, welcher Raum das hier ist. Nenne auch den Raum.
    no-domain: Sag bitte, welche Art von Gerät.
    guarded: Das Aufschließen und Öffnen von Türen per Sprache ist ausgeschaltet.
    unreachable: Home Assistant ist nicht erreichbar.
    failed: Home Assistant konnte das nicht ausführen.
  actions:
    other: ["{name} eingeschaltet.", "{name} ausgeschaltet."]
    cover: &opening ["{name} wird geöffnet.", "{name} wird geschlossen."]
    valve: *opening
    lock: ["{name} wird abgeschlossen.", "{name} wird aufgeschlossen."]
    scene: ["{name} aktiviert.", "{name} beendet."]
    script: ["{name} gestartet.", "{name} beendet."]
  done: Erledigt.
  time: Es ist {time} Uhr.
  temperature: Es sind {degrees} Grad.
  state: "{name} ist {state}."
  states:
    "on": an
    "off": aus
    open: offen
    closed: geschlossen
    opening: am Öffnen
    closing: am Schließen
    locked: abgeschlossen
    unlocked: nicht abgeschlossen
    jammed: blockiert
    playing: an und spielt
    paused: pausiert
    idle: bereit
    heat: im Heizbetrieb
    cool: im Kühlbetrieb
    auto: auf Automatik
    sunny: sonnig
    clear-night: klar
    partlycloudy: teils bewölkt
    cloudy: bewölkt
    rainy: regnerisch
    pouring: sehr regnerisch
    snowy: verschneit
    fog: neblig
    windy: windig
    unavailable: nicht verfügbar
    unknown: unbekannt

labels:
  intent: Absicht
  last_heard: Zuletzt gehört
  activity: Aktivität
  microphone: Mikrofon
  mute: Stumm
  volume: Lautstärke
  sensitivity: Empfindlichkeit
  listen: Zuhören
  say: Ansage
