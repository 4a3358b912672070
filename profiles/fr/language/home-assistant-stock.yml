# French, model-written. The English file of this name explains it.
# A space at the end of a word counts: people write "<le>{name}".
language: fr

skip_words: [s'il te plaît, merci, stp, est-ce que, peux-tu, tu peux]

expansion_rules:
  # Things and places
  le: "(l'|le |la |les )"
  au: "(à l'|à la |au |aux )"
  mon: "(ma |mon |mes )"
  de: "(de|des|du)"
  dans: "(dans|sur|à|au[x]|<de>)"
  tous: "tou(s|t|te|tes)"
  name: "[<le>]{name}"
  area: "[<le>]{area}"
  floor: "[<le>]{floor}"
  maison: "(maison|appart[ement]|logement|domicile)"
  piece: "(pièce|endroit) [actuel[le]]"
  ou_je_suis: "où (je suis|je me trouve|nous sommes)"
  ici: "(ici [même]|[<dans>] (cet[te] |<le>)<piece>|<ou_je_suis>)"
  partout: "([de] partout|[<dans>] [<tous>] [<le>]<maison>|<dans> toutes les pièces)"
  lumiere: "(lampe|lumière|éclairage|ampoule)[s]"
  lumieres: "(lampe|lumière|éclairage|ampoule)s"
  ventilateur: "[le] (ventilateur|brasseur d'air)"
  ventilateurs: "[les] (ventilateurs|brasseurs d'air)"
  fenetre: "(fenêtre[s]|baie[s]|lucarne[s]|velux)"
  serrure: "(serrure|verrou|porte)[s]"
  appareil: "(appareil|équipement|machine)[s]"
  capteur: "(capteur|détecteur|sonde)[s]"
  pelouse: "(pelouse|gazon|herbe)"
  media: "(musique|chanson|morceau|podcast|vidéo|film|épisode)"
  lecture: "(lecture|visionnage)"
  temperature_couleur: "température [de [la] couleur]"
  volume: "(son|volume)"
  minuteur: "(minuteur|minuterie|compte à rebours)"
  minuteurs: "(minuteurs|minuteries|comptes à rebours)"

  # Questions
  quel: "(quel|quelle)[s]"
  quelest: "<quel> (est|sont)"
  estil: "(est|sont) [il[s]|elle[s]]"
  atil: "(a [t]|ont) [il[s]|elle[s]]"
  yatil: "(il y a|y a-t-il)"
  donnemoi: "(dis|donne) [moi]"
  aujourdhui: "(aujourd'hui|actuellement|maintenant)"
  completement: "(complètement|entièrement|totalement)"
  en_route: "en (marche|route)"

  # Verbs
  active: "(active[r]|lance[r]|démarre[r]|exécute[r]|joue[r])"
  ajoute: "[r]ajoute[r]"
  allume: "(allume|active|démarre)[r]"
  annonce: "annonce[r]"
  arrete: "(arrête|stoppe)[r]"
  augmente: "(augmente|monte)[r]"
  baisse: "(baisse[r]|descend(s|re))"
  coche: "(coche|valide|marque)[r]"
  cree: "crée[r]"
  demarre: "(lance|démarre)[r]"
  deverrouille: "déverrouille[r]"
  diminue: "(baisse|diminue)[r]"
  eclaire: "(éclaire|illumine)[r]"
  ecoute: "écoute[r]"
  enleve: "(enlève|enlever|retire[r])"
  envoie: "(envoie|envoyer)"
  eteins: "(étein(s|t|dre)|désactive[r]|coupe[r]|<arrete>)"
  ferme: "(ferme[r]|<baisse>)"
  lis: "li(s|re)"
  mets: "(met[s|tre]|passe[r])"
  monte: "monte[r]"
  nettoie: "(nettoie|nettoyer|aspire[r])"
  ouvre: "(ouvr(e|ir)|<monte>)"
  regle: "(règle|régler|met[s|tre]|change[r]|ajuste[r])"
  renvoie: "(renvoie|renvoyer|<arrete>)"
  reprends: "(reprend[s|re]|remet(s|tre)|relance[r])"
  supprime: "(annule|supprime)[r]"
  tond: "(tond[s|re]|coupe[r])"
  verrouille: "verrouille[r]"

  # Amounts
  pourcent: " (%|pourcent)"
  degres: " degré[s]"
  kelvin: " kelvin[s]"
  hour_unit: "(heure[s]|h)"
  minute_unit: "(minute[s]|min)"
  second_unit: "seconde[s]"
  timer_duration: "(<timer_duration_hours>|<timer_duration_minutes>|<timer_duration_seconds>)"
  timer_duration_hours: "{timer_hours:hours} <hour_unit> [[et] {timer_minutes:minutes} [<minute_unit>]]"
  timer_duration_minutes: "{timer_minutes:minutes} <minute_unit> [[et] {timer_seconds:seconds} [<second_unit>]]"
  timer_duration_seconds: "{timer_seconds:seconds} <second_unit>"
  timer_start: "(<timer_start_hours>|<timer_start_minutes>|<timer_start_seconds>)"
  timer_start_hours: "{timer_hours:start_hours} <hour_unit> [[et] {timer_minutes:start_minutes} [<minute_unit>]]"
  timer_start_minutes: "{timer_minutes:start_minutes} <minute_unit> [[et] {timer_seconds:start_seconds} [<second_unit>]]"
  timer_start_seconds: "{timer_seconds:start_seconds} <second_unit>"

lists:
  color_temperature_names:
    values:
      - { in: bougie, out: 1900 }
      - { in: blanc chaud, out: 2700 }
      - { in: blanc froid, out: 4000 }
      - { in: lumière du jour, out: 6500 }
  media_class:
    values:
      - album
      - playlist
      - podcast
      - { in: artiste, out: artist }
      - { in: film, out: movie }
      - { in: musique, out: music }
      - { in: "(morceau|chanson)", out: track }
      - { in: série, out: tv_show }
  color:
    values:
      - { in: rouge, out: red }
      - { in: orange, out: orange }
      - { in: jaune, out: yellow }
      - { in: "vert[e]", out: green }
      - { in: "bleu[e]", out: blue }
      - { in: "violet[te]", out: purple }
      - { in: rose, out: pink }
      - { in: marron, out: brown }
      - { in: "noir[e]", out: black }
      - { in: "blanc[he]", out: white }
  on_off_states:
    values:
      - { in: "allumé[e][s]", out: "on" }
      - { in: "éteint[e][s]", out: "off" }
  on_off_domains:
    values:
      - { in: "(lampe|lumière)[s]", out: light }
      - { in: "interrupteur[s]", out: switch }
      - { in: "ventilateur[s]", out: fan }
  lock_states:
    values:
      - { in: "verrouillé[e][s]", out: locked }
      - { in: "déverrouillé[e][s]", out: unlocked }
  cover_states:
    values:
      - { in: "ouvert[e][s]", out: open }
      - { in: "fermé[e][s]", out: closed }
  cover_classes:
    values:
      - { in: "store[s]", out: [blind, shade] }
      - { in: "rideau[x]", out: curtain }
      - { in: "volet[s]", out: shutter }
      - { in: "auvent[s]", out: awning }
      - { in: "fenêtre[s]", out: window }
      - { in: "porte[s]", out: door }
      - { in: "porte[s] (de|du) garage", out: garage }
      - { in: "portail[s]", out: gate }
