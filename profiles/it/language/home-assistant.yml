# Italian, model-written. The English file of this name explains it.
doors:
  - ^((il|la|rele|motore|apertura) (\S+ )?)?(porta|portone|portoncino|cancello|cancelletto|(elettro)?serratura|basculante|sbarra)\b
  - \bapri(porta|portone|cancello)|\bsblocc
  - \b(apri(re)?|apertura) (\S+ )?(porta|portone|portoncino|cancello|cancelletto|garage|box)\b
door-covers: [garage, autorimessa, ^box( auto)?$, ^serranda (del )?box$]

replies:
  objections:
    not-found: Non ho trovato questo dispositivo.
    ambiguous: Più dispositivi hanno questo nome. Indica anche la stanza.
    no-area: Non so in quale stanza mi trovo. Indica anche la stanza.
    no-domain: Indica il tipo di dispositivo.
    guarded: L'apertura di porte e serrature con la voce è disattivata.
    unreachable: Home Assistant non è raggiungibile.
    failed: Home Assistant non è riuscito a farlo.
  actions:
    other: ["Ho acceso {name}.", "Ho spento {name}."]
    cover: &opening ["Apro {name}.", "Chiudo {name}."]
    valve: *opening
    lock: ["Chiudo a chiave {name}.", "Sblocco {name}."]
    scene: ["Ho attivato {name}.", "Ho fermato {name}."]
    script: ["Ho avviato {name}.", "Ho fermato {name}."]
  done: Fatto.
  time: Sono le ore {time}.
  temperature: Ci sono {degrees} gradi.
  state: "{name}: {state}."
  states:
    "on": acceso
    "off": spento
    open: aperto
    closed: chiuso
    opening: in apertura
    closing: in chiusura
    locked: chiuso a chiave
    unlocked: non chiuso a chiave
    jammed: inceppato
    playing: in riproduzione
    paused: in pausa
    idle: in attesa
    heat: in riscaldamento
    cool: in raffreddamento
    auto: in automatico
    sunny: soleggiato
    clear-night: sereno
    partlycloudy: poco nuvoloso
    cloudy: nuvoloso
    rainy: pioggia
    pouring: pioggia forte
    snowy: neve
    fog: nebbia
    windy: vento
    unavailable: non disponibile
    unknown: sconosciuto

labels:
  intent: Intento
  last_heard: Ultima frase
  activity: Attività
  microphone: Microfono
  mute: Muto
  volume: Volume
  sensitivity: Sensibilità
  listen: Ascolta
  say: Annuncia
