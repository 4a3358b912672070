# Italian, model-written. profiles/en/language/words.yml explains the keys.
numbers:
  variants:
    - [uno$, un]
    - [^uno$, una]
    - [^uno$, un']
  half: e mezzo
  ordinal-endings: [º, ª]
  ordinals: { 1ª: prima, 2ª: seconda, 3ª: terza }

split:
  - ["(?<=^(?:[cdlmst]|(?:a|da|de|ne|su|que)ll|un|quest|quant|mezz|co[ms]|dov)')(?=.)", " "]
  # A large number is one word. Its thousands are split off, since a range is built from groups of three digits.
  - ["(?<=^mille|.mila)(?=un|due|tr[eé]|qua|cinq|se[dist]|ott|nov|die?c|dod|quin|vent|cent)", " "]

symbols: { "&": e, "+": più, "%": per cento, "@": chiocciola, "°": gradi }
spellings: { ok: [okay], minuto: [min], minuti: [min] }

courtesy:
  before: [per favore, per piacere, ehi, ciao, ok, allora, senti, scusa, puoi, potresti, può]
  after: [per favore, per piacere, grazie, grazie mille]
  within: [per favore, per piacere]
  hesitations: [ehm, eh, uhm, mmm]

negations: { non: [], mai: [] }
questions: [è, sono, perché]
delays: [dopo, più tardi, domani, stasera]

pivots:
  [
    non,
    "no",
    né,
    mai,
    neanche,
    nemmeno,
    neppure,
    niente,
    nulla,
    "nessun[oa]?",
    senza,
    tranne,
    eccetto,
    salvo,
    invece,
    annulla,
    annullare,
    ferma,
    è,
    sono,
    era,
    erano,
    hai,
    perché,
    chi,
    quando,
    se,
    "mezz[oa']",
    quarto,
  ]
qualifiers:
  [
    tutto,
    tutta,
    tutti,
    tutte,
    ogni,
    ovunque,
    entrambe,
    entrambi,
    soltanto,
    altro,
    altra,
    altri,
    altre,
    solo,
    o,
    ma,
    fuorché,
    parte,
    lascia,
    in,
    nel,
    nella,
    nell',
    sopra,
    sotto,
    fuori,
    dopo,
    prima,
    fino,
    tra,
    fra,
    durante,
    tardi,
    domani,
    stasera,
    ieri,
    ora,
    ore,
    minuto,
    minuti,
    secondo,
    secondi,
    più,
    meno,
    cancella,
    elimina,
    rimuovi,
    togli,
    dimentica,
    disattiva,
    come,
    quanto,
    quale,
    dove,
  ]
articles: [il, lo, la, i, gli, le, l', un, una, un', di, del, della, dell', a, al, e, mio, mia, mi]

something: qualcosa

answers:
  "Yes": [sì, sì grazie, certo, va bene, d'accordo]
  "No": ["no", no grazie]
stops: [stop, basta]

sounds:
  - ["sci(?=[aeou])|sc(?=[ei])", S]
  - ["ci(?=[aeou])|c(?=[ei])", C]
  - ["gi(?=[aeou])|g(?=[ei])", j]
  - [gli, li]
  - [gn, ni]
  - [h, ""]
  - ["[cq]", k]
  - [z+, ts]
