# Spanish, model-written. The English file of this name explains it.
language: es

skip_words: [por favor, gracias, puedes, podrías]

expansion_rules:
  # Things and places
  name: "[el|la|los|las] {name}"
  en_el: "(en [el|la|los|las]|del|de [la|los|las])"
  area: "[<en_el>|el|la] {area}"
  floor: "[<en_el>|el|la] [<planta>] {floor}"
  area_planta: "(<area>|<floor>)"
  planta: "(planta|piso)"
  habitación: "(habitación|cuarto|sala)"
  casa: "[la|mi] (casa|vivienda)"
  aquí: "(aquí|acá|en (esta|este) <habitación>)"
  de_aqui: "de (aquí|acá|(esta|este) <habitación>)"
  todas_partes: "(en todas partes|(en|de) toda la casa)"
  todos: "(todos [los]|todas [las])"
  luces: "[la|las] (luz|luces|lámpara[s])"
  puerta: "[la|las] puerta[s]"
  cerrables: "[el|la|los|las] (puerta[s]|cerradura[s]|ventana[s]|portón)"
  aspiradora: "[la|el] (aspiradora|aspirador|robot)"
  pista: "(canción|pista|tema)"
  temp: "[la] temperatura"
  temporizador: "(temporizador|cuenta atrás)"
  temporizadores: "temporizadores"
  lista_compra: "[la|mi] lista de [la] compra[s]"

  # Questions
  dime: "(dime|indícame)"
  dime_si: "<dime> si"
  cual_es: "(cuál es|cuáles son|<dime>)"
  cuantos: "cuánt(o|a)[s]"
  se_encuentra: "(está[n]|se encuentra[n])"
  donde_se_encuentra: "dónde <se_encuentra>"
  ahora: "(ahora [mismo]|en este momento)"

  # Verbs
  enciende: "(enciende|encender|prende[r]|activa[r])"
  apaga: "(apaga|desactiva)[r]"
  abre: "(abre|abrir|<sube>)"
  cierra: "(cierra|cerrar|<baja>)"
  sube: "(sube|subir|aumenta[r])"
  baja: "(baja[r]|reduce|reducir)"
  cambia: "cambia[r]"
  establece: "(pon[er]|ajusta[r]|establece[r]|<cambia>)"
  establece_sube_baja: "(<establece>|<sube>|<baja>)"
  establece_abre_cierra: "(<establece>|<abre>|<cierra>)"
  ejecuta: "(ejecuta|lanza)[r]"
  inicia: "(inicia[r]|empieza|empezar)"
  crea: "crea[r]"
  cancela: "(cancela|anula)[r]"
  elimina: "(elimina|borra)[r]"
  quita: "quita[r]"
  añadir: "(añade|añadir|agrega[r]|apunta[r])"
  limpiar: "(limpia|aspira)[r]"
  reproduce: "(reproduce|reproducir|pon[er])"
  pausa: "pausa[r]"
  para: "(para[r]|detén|detener)"
  continúa: "(continúa|continuar|reanuda[r])"
  salta: "(salta|pasa)[r]"
  vuelve: "(vuelve|volver)"
  anterior: "(anterior|previ(o|a))"
  otra_vez: "(otra vez|de nuevo)"
  timer_set: "(pon[er]|<inicia>|<crea>)"
  timer_cancel: "(<cancela>|<para>|<elimina>)"

  # Amounts
  porciento: "por ciento"
  brightness: "{brightness} [%]"
  posición: "{position} [%]"
  volumen: "{volume:volume_level} [%]"
  temperature: "{temperature} [grado[s]]"
  timer_duration: "(<timer_duration_hours>|<timer_duration_minutes>|<timer_duration_seconds>)"
  timer_duration_hours: "{timer_hours:hours} hora[s] [[y] <timer_duration_minutes>]"
  timer_duration_minutes: "{timer_minutes:minutes} minuto[s] [[y] <timer_duration_seconds>]"
  timer_duration_seconds: "{timer_seconds:seconds} segundo[s]"
  timer_start: "(<timer_start_hours>|<timer_start_minutes>|<timer_start_seconds>)"
  timer_start_hours: "{timer_hours:start_hours} hora[s] [[y] <timer_start_minutes>]"
  timer_start_minutes: "{timer_minutes:start_minutes} minuto[s] [[y] <timer_start_seconds>]"
  timer_start_seconds: "{timer_seconds:start_seconds} segundo[s]"

lists:
  color:
    values:
      - { in: "roj(o|a)", out: red }
      - { in: naranja, out: orange }
      - { in: "amarill(o|a)", out: yellow }
      - { in: verde, out: green }
      - { in: azul, out: blue }
      - { in: "(morad(o|a)|violeta)", out: purple }
      - { in: rosa, out: pink }
      - { in: marrón, out: brown }
      - { in: "negr(o|a)", out: black }
      - { in: "blanc(o|a)", out: white }
  brightness_level:
    values:
      - { in: "máxim(o|a)", out: 100 }
      - { in: "mínim(o|a)", out: 1 }
  color_temperature_names:
    values:
      - { in: luz de vela, out: 1900 }
      - { in: blanco cálido, out: 2700 }
      - { in: blanco frío, out: 4000 }
      - { in: luz de día, out: 6500 }
  volume_step:
    values:
      - { in: "(sube|más alto)", out: up }
      - { in: "(baja|más bajo)", out: down }
  on_off_states:
    values:
      - { in: "encendid(o|a)[s]", out: "on" }
      - { in: "apagad(o|a)[s]", out: "off" }
  on_off_domains:
    values:
      - { in: "(luz|luces|lámpara[s])", out: light }
      - { in: "interruptor[es]", out: switch }
      - { in: "ventilador[es]", out: fan }
  lock_states:
    values:
      - { in: "(bloquead(o|a)[s]|cerrad(o|a)[s] con llave)", out: locked }
      - { in: "desbloquead(o|a)[s]", out: unlocked }
  cover_states:
    values:
      - { in: "abiert(o|a)[s]", out: open }
      - { in: "cerrad(o|a)[s]", out: closed }
  cover_classes:
    values:
      - { in: "veneciana[s]", out: blind }
      - { in: "estor[es]", out: shade }
      - { in: "cortina[s]", out: curtain }
      - { in: "persiana[s]", out: shutter }
      - { in: "toldo[s]", out: awning }
      - { in: "ventana[s]", out: window }
      - { in: "puerta[s]", out: door }
      - { in: "puerta[s] (de|del) garaje", out: garage }
      - { in: "(portón|portones|verja[s])", out: gate }
  media_class:
    values:
      - { in: "(álbum|disco)", out: album }
      - { in: "(artista|grupo)", out: artist }
      - { in: película, out: movie }
      - { in: lista de reproducción, out: playlist }
      - { in: podcast, out: podcast }
      - { in: "(canción|pista)", out: track }
      - { in: serie, out: tv_show }
