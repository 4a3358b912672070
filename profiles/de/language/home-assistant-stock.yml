# German, model-written. The English file of this name explains it.
language: de

skip_words: [bitte, danke, kannst du, könntest du, würdest du, für mich]

expansion_rules:
  # Things and places
  artikel_bestimmt: "(der|die|das|den|dem|des)"
  artikel_unbestimmt: "ein[e|en|em|er|es]"
  artikel: "(<artikel_bestimmt>|<artikel_unbestimmt>)"
  possessivpronom_mein: "mein[e|en|em|er|es]"
  possessivpronom_unser: "unser[e|en|em|er|es]"
  preposition: "(im|in|am|an|auf|beim|bei)"
  von_dem: "(vom|von [<artikel_bestimmt>])"
  zu_dem: "(zum|zur|zu [<artikel_bestimmt>])"
  name: "[<artikel_bestimmt>] {name}"
  area: "[<preposition>] [<artikel_bestimmt>] {area}"
  floor: "[<preposition>] [<artikel_bestimmt>] {floor}"
  area_floor: "(<area>|<floor>)"
  hier: "(hier [drinnen]|in diesem (raum|zimmer))"
  im_zuhause: "(zu hause|zuhause|im [ganzen] haus|in der [ganzen] wohnung)"
  alle: "(alle|sämtliche)"
  licht_ohne_artikel: "(licht|lampe|leuchte|beleuchtung)"
  licht: "[das|die] <licht_ohne_artikel>"
  lichter: "[die] (lichter|lampen|leuchten)"
  alle_lichter: "<alle> (lichter|lampen|leuchten)"
  luefter: "[der|den|die] (lüfter|ventilator[en])"
  alle_luefter: "<alle> (lüfter|ventilatoren)"
  abdeckung: "[<artikel_bestimmt>] (rollladen|rollläden|rollo[s]|jalousie[n]|vorhang|vorhänge|markise[n])"
  garage: "(die garage|[das] garagentor)"
  tor: "[das|die] tor[e]"
  tuer: "[die] tür[e|en]"
  schloss: "[das|die] (schloss|schlösser|türschloss)"
  heizung: "[die] heizung"
  batterie: "(batterie[n]|akku[s])"
  szene: "[die] szene"
  skript: "[das] skript"
  song: "(lied|titel|song|stück)"

  # Questions
  welche: "welche[r|s|n|m]"
  wieviel: "(wie viel[e]|wieviel[e])"
  irgend: "irgend(ein[e|en]|welche|wo)"
  ist_wurde: "(ist|wurde)"
  sind_wurden: "(sind|wurden)"

  # Verbs and their particles
  an: "(an|ein)"
  aus: "(aus|ab)"
  auf: "(auf|hoch|nach oben)"
  zu: "(zu|runter|herunter|nach unten)"
  schalten: "schalt[e]"
  machen: "mach[e]"
  fahren: "fahr[e]"
  stelle: "stell[e]"
  setze: "setz[e]"
  setzen: "(<setze>|<stelle>|änder[e])"
  setzen_end_of_sentence: "(setzen|[ein]stellen|ändern)"
  öffnen: "öffne"
  öffnen_end_of_sentence: "(öffnen|aufmachen|hochfahren)"
  schliessen: "schließ[e]"
  schliessen_end_of_sentence: "(schließen|zumachen|runterfahren)"
  sperren: "(sperr[e]|schließ[e])"
  absperren: "(absperren|abschließen|verriegeln)"
  entsperren: "(entsperr(e|en)|entriegle|entriegeln|aufschließen)"
  aktivieren: "aktivier(e|en)"
  deaktivieren: "deaktivier(e|en)"
  ausfuehren: "(start(e|en)|ausführen)"
  starte: "start[e]"
  starten_end_of_sentence: "starten"
  erstelle: "erstell[e]"
  saugen: "[staub]saug(e|en)"
  wiederhole: "wiederhol[e]"
  naechster: "nächste[r|s|n]"
  vorheriger_letzter: "(vorherige|letzte)[r|s|n]"
  timer_set: "(<starte>|<stelle>|<setze>|<erstelle>)"
  timer_set_end_of_sentence: "(starten|stellen|setzen|erstellen)"
  timer_cancel: "(stopp[e]|lösch[e]|beende)"
  timer_cancel_end_of_sentence: "(stoppen|löschen|beenden|abbrechen)"

  # Amounts
  brightness: "{brightness} [%]"
  position: "{position} [%]"
  volume: "{volume:volume_level} [%]"
  temperature: "{temperature} [grad]"
  timer_duration: "(<timer_duration_hours>|<timer_duration_minutes>|<timer_duration_seconds>)"
  timer_duration_hours: "{timer_hours:hours} stunde[n] [[und] <timer_duration_minutes>]"
  timer_duration_minutes: "{timer_minutes:minutes} minute[n] [[und] <timer_duration_seconds>]"
  timer_duration_seconds: "{timer_seconds:seconds} sekunde[n]"
  timer_start: "(<timer_start_hours>|<timer_start_minutes>|<timer_start_seconds>)"
  timer_start_hours: "{timer_hours:start_hours} stunde[n] [[und] <timer_start_minutes>]"
  timer_start_minutes: "{timer_minutes:start_minutes} minute[n] [[und] <timer_start_seconds>]"
  timer_start_seconds: "{timer_seconds:start_seconds} sekunde[n]"

lists:
  color:
    values:
      - { in: rot, out: red }
      - { in: orange, out: orange }
      - { in: gelb, out: yellow }
      - { in: grün, out: green }
      - { in: blau, out: blue }
      - { in: "(lila|violett)", out: purple }
      - { in: "(rosa|pink)", out: pink }
      - { in: braun, out: brown }
      - { in: schwarz, out: black }
      - { in: weiß, out: white }
  brightness_level:
    values:
      - { in: "(maximum|maximal[e]|höchste)", out: 100 }
      - { in: "(minimum|minimal[e]|niedrigste)", out: 1 }
  color_temperature_names:
    values:
      - { in: kerzenlicht, out: 1900 }
      - { in: warmweiß, out: 2700 }
      - { in: kaltweiß, out: 4000 }
      - { in: tageslicht, out: 6500 }
  volume_step:
    values:
      - { in: lauter, out: up }
      - { in: leiser, out: down }
  on_off_states:
    values:
      - { in: "(an|ein[geschaltet])", out: "on" }
      - { in: "aus[geschaltet]", out: "off" }
  on_off_domains:
    values:
      - { in: "(licht[er]|lampe[n])", out: light }
      - { in: schalter, out: switch }
      - { in: "(lüfter|ventilator[en])", out: fan }
  lock_states:
    values:
      - { in: "(abgeschlossen|verriegelt)", out: locked }
      - { in: "(aufgeschlossen|entriegelt)", out: unlocked }
  cover_states:
    values:
      - { in: "(offen|geöffnet|auf)", out: open }
      - { in: "(geschlossen|zu)", out: closed }
  cover_classes:
    values:
      - { in: "jalousie[n]", out: blind }
      - { in: "rollo[s]", out: shade }
      - { in: "(vorhang|vorhänge)", out: curtain }
      - { in: "(rollladen|rollläden)", out: shutter }
      - { in: "markise[n]", out: awning }
      - { in: fenster, out: window }
      - { in: "tür[en]", out: door }
      - { in: "garagentor[e]", out: garage }
      - { in: "tor[e]", out: gate }
  media_class:
    values:
      - { in: album, out: album }
      - { in: "(künstler[in]|band)", out: artist }
      - { in: film, out: movie }
      - { in: playlist, out: playlist }
      - { in: podcast, out: podcast }
      - { in: "(lied|titel|song)", out: track }
      - { in: serie, out: tv_show }
  volume_level: { range: { from: 0, to: 100 } }
