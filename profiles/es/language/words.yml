# Spanish, model-written. profiles/en/language/words.yml explains the keys.
numbers:
  corrections:
    - [(dieci|veinti)seis, $1séis]
    - [veintidos, veintidós]
    - [veintitres, veintitrés]
  variants:
    - ["(?<!veinti)uno$", un]
    - [veintiuno$, veintiún]
    - [uno$, una]
    - [ientos, ientas]
  half: y medio
  ordinal-endings: [º, ª]
  ordinals: { 1ª: primera, 2ª: segunda, 3ª: tercera }

symbols: { "&": "y", "+": más, "%": por ciento, "@": arroba, "°": grados }
spellings: { minuto: [min], minutos: [min], hora: [h], horas: [h] }

courtesy:
  before: [por favor, oye, hola, vale, bueno, pues, a ver, puedes, podrías, puede, podría]
  after: [por favor, porfa, gracias, muchas gracias]
  within: [por favor]
  hesitations: [eh, em, ehm, mmm]

negations: { "no": [], nunca: [], jamás: [] }
questions: [está, están, por qué]
delays: [luego, más tarde, mañana, esta noche]

pivots:
  [
    "no",
    ni,
    nunca,
    jamás,
    nada,
    nadie,
    tampoco,
    ningún,
    "ningun[oa]",
    sin,
    excepto,
    salvo,
    menos,
    cancelar?,
    anular?,
    detén,
    es,
    son,
    están?,
    estaban?,
    has,
    qué,
    quién,
    cuándo,
    cuando,
    si,
    "medi[oa]",
    cuarto,
  ]
qualifiers:
  [
    todo,
    toda,
    todos,
    todas,
    cada,
    ambos,
    ambas,
    otro,
    otra,
    otros,
    otras,
    demás,
    solo,
    solamente,
    o,
    pero,
    aparte,
    deja,
    en,
    arriba,
    abajo,
    fuera,
    después,
    antes,
    hasta,
    durante,
    dentro,
    luego,
    tarde,
    mañana,
    noche,
    ayer,
    hora,
    horas,
    minuto,
    minutos,
    segundo,
    segundos,
    más,
    borra,
    borrar,
    elimina,
    eliminar,
    quita,
    quitar,
    olvida,
    desactiva,
    cómo,
    cuánto,
    cuál,
    dónde,
  ]
articles: [el, la, los, las, un, una, de, del, al, a, "y", mi, me]

something: algo

answers:
  "Yes": [sí, sí por favor, claro, vale, de acuerdo]
  "No": ["no", no gracias]
stops: [para, basta]

sounds:
  - [ch, C]
  - [h, ""]
  - [v, b]
  - [ll, "y"]
  - ["c(?=[ei])|z", s]
  - ["g(?=[ei])", j]
  - ["gu(?=[ei])", g]
  - [qu|c, k]
  - [x, ks]
  - [y$, i]
