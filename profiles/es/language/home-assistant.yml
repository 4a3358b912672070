# Spanish, model-written. The English file of this name explains it.
doors:
  - ^((el|la|rele|motor|apertura) (\S+ ){0,2})?(puertas?|porton|verja|reja|cerradura|portero|barrera)\b
  - ^(la )?cancela( del? .*)?$|abrepuertas?
  - \bdesbloque
  - \b(abr(e|ir)|apertura) (\S+ ){0,2}(puerta|porton|portal|verja|reja|cancela|garaje|cochera)\b
door-covers: [garaje, cochera, ^portal\b]

replies:
  objections:
    not-found: No he encontrado ese dispositivo.
    ambiguous: Hay varios con ese nombre. Di también la habitación.
    no-area: No sé en qué habitación estoy. Di también la habitación.
    no-domain: Di qué tipo de dispositivo.
    guarded: Abrir puertas y cerraduras con la voz está desactivado.
    unreachable: No puedo conectar con Home Assistant.
    failed: Home Assistant no ha podido hacerlo.
  actions:
    other: ["He encendido {name}.", "He apagado {name}."]
    cover: &opening ["Abriendo {name}.", "Cerrando {name}."]
    valve: *opening
    lock: ["Cerrando {name} con llave.", "Desbloqueando {name}."]
    scene: ["He activado {name}.", "He detenido {name}."]
    script: ["He iniciado {name}.", "He detenido {name}."]
  done: Hecho.
  time: Son las {time}.
  time-at-one: Es la {time}.
  temperature: Hay {degrees} grados.
  state: "{name}: {state}."
  states:
    "on": encendido
    "off": apagado
    open: abierto
    closed: cerrado
    opening: abriéndose
    closing: cerrándose
    locked: con la llave echada
    unlocked: sin la llave echada
    jammed: atascado
    playing: reproduciendo
    paused: en pausa
    idle: en espera
    heat: calentando
    cool: enfriando
    auto: en automático
    sunny: soleado
    clear-night: despejado
    partlycloudy: parcialmente nublado
    cloudy: nublado
    rainy: lluvia
    pouring: lluvia fuerte
    snowy: nieve
    fog: niebla
    windy: viento
    unavailable: no disponible
    unknown: desconocido

labels:
  intent: Intención
  last_heard: Último oído
  activity: Actividad
  microphone: Micrófono
  mute: Silenciar
  volume: Volumen
  sensitivity: Sensibilidad
  listen: Escuchar
  say: Decir
