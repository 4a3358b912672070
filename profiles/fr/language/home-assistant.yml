# French, model-written. The English file of this name explains it.
doors:
  - ^(porte|portail|portillon|gache)\b
  - \bdeverrouill
  - \bouv(re|rir|erture) (\S+ ){0,2}(porte|portail|portillon|garage)\b
door-covers: [garage]

replies:
  objections:
    not-found: Je n'ai pas trouvé cet appareil.
    ambiguous: Plusieurs appareils portent ce nom. Précisez la pièce.
    no-area: Je ne sais pas dans quelle pièce je suis. Précisez la pièce.
    no-domain: Précisez le type d'appareil.
    guarded: Le déverrouillage et l'ouverture des portes à la voix sont désactivés.
    unreachable: Home Assistant est injoignable.
    failed: Home Assistant n'a pas pu le faire.
  actions:
    other: ["J'allume {name}.", "J'éteins {name}."]
    cover: &opening ["J'ouvre {name}.", "Je ferme {name}."]
    valve: *opening
    lock: ["Je verrouille {name}.", "Je déverrouille {name}."]
    scene: ["J'active {name}.", "J'arrête {name}."]
    script: ["Je lance {name}.", "J'arrête {name}."]
  done: C'est fait.
  time: Il est {time}.
  temperature: Il fait {degrees} degrés.
  state: "{name} : {state}."
  states:
    "on": allumé
    "off": éteint
    open: ouvert
    closed: fermé
    locked: verrouillé
    unlocked: déverrouillé
    playing: en lecture
    paused: en pause
    unavailable: indisponible
    unknown: inconnu

# There are no labels: Home Assistant makes entity ids from them, and French houses have automations with the English ones.
