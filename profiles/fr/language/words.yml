# French, model-written. profiles/en/language/words.yml explains the keys.
model: fr-fr

numbers:
  variants:
    - ['\bun$', une]
  ordinal-endings: [er, re, ère, ere, e, ème, eme]
  ordinals: { 1re: première, 1ère: première, 1ere: première }

split:
  - [œ, oe]
  - [^vingts$, vingt]
  - ['(?<=^(?:[cdjlmnst]|\p{L}*qu)'')(?=.)', " "]

symbols: { "&": et, "+": plus, "%": pour cent, "@": arobase, "°": degrés }
spellings: { heure: [h], heures: [h], minute: [min, mn], minutes: [min, mn] }

courtesy:
  before:
    [
      s'il te plaît,
      s'il vous plaît,
      bonjour,
      alors,
      bon,
      ok,
      dis,
      merci de,
      veuillez,
      peux-tu,
      pouvez-vous,
      pourrais-tu,
      pourriez-vous,
      tu peux,
      est-ce que tu peux,
    ]
  after: [s'il te plaît, s'il vous plaît, merci, merci beaucoup]
  within: [s'il te plaît, s'il vous plaît]
  hesitations: [euh, heu, hum, ben]

# Only the infinitive's "ne pas" comes before the command. Otherwise "pas" follows the verb.
negations:
  ne pas: [nn ee pp aa, nn ee pp aa zz]
questions: [est-ce que, pourquoi]
delays: [plus tard, demain, ce soir]

pivots:
  [
    ne,
    n',
    pas,
    non,
    ni,
    jamais,
    rien,
    aucune?,
    sans,
    sauf,
    arrêter?,
    annuler?,
    est,
    sont,
    pourquoi,
    quand,
    si,
    demie?,
    quart,
  ]
qualifiers:
  [
    tout,
    toute,
    tous,
    toutes,
    partout,
    autre,
    autres,
    seulement,
    ou,
    mais,
    excepté,
    hormis,
    part,
    laisse,
    garde,
    dans,
    dehors,
    étage,
    après,
    avant,
    jusqu',
    pendant,
    tard,
    demain,
    soir,
    hier,
    heure,
    heures,
    minute,
    minutes,
    seconde,
    secondes,
    plus,
    supprime,
    supprimer,
    efface,
    effacer,
    enlève,
    enlever,
    retire,
    retirer,
    oublie,
    désactive,
    désactiver,
    combien,
    comment,
    quel,
    quelle,
  ]
articles: [le, la, les, l', un, une, de, du, des, d', et, à]

something: quelque chose

answers:
  "Yes": [oui, oui merci, d'accord]
  "No": [non, non merci]
stops: [stop, arrête]

sounds:
  - [ch|sh, S]
  - [ph, f]
  - [h, ""]
  - ["c(?=[eiy])", s]
  - ["g(?=[eiy])", j]
  - ["qu|[cq]", k]
  - ["(?<=...)(e[rz]|ee?s?|[stdx])$", ""]
  - [e?au, o]
  - [ou, u]
  - ["[ae]i", e]
  - [oi, wa]
  - ["y", i]

phones:
  sounds: { ai: e, ei: e, au: o, ou: u, ch: S, an: an, in: in, "on": "on", un: un, gn: "n" }
  # The "t" of "reste-t-il" is not the letter's name.
  words: { t: [tt] }
