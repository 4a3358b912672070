# Dutch, model-written. profiles/en/language/words.yml explains the keys.
numbers:
  styles: [{ noHundredPairing: true }, {}]
  variants:
    - [^één$, een]
  half: en een half
  ordinal-endings: [e, de, ste]

symbols: { "&": en, "+": plus, "%": procent, "@": apenstaartje, "°": graden }
spellings: { oké: [ok, okay], minuut: [min], minuten: [min] }

courtesy:
  before: [alsjeblieft, alstublieft, graag, hé, hoi, hallo, oké, nou, kun je, kan je, wil je, zou je, kunt u, wilt u]
  after: [alsjeblieft, alstublieft, graag, bedankt, dank je, dank je wel, dankjewel, dank u, dank u wel, voor mij]
  within: [alsjeblieft, alstublieft, even, eens]
  hesitations: [eh, ehm, uh, uhm, hmm]

negations: { niet: [], nooit: [], geen: [] }
questions: [is, zijn, staat, staan, waarom]
delays: [later, straks, morgen, vanavond]

pivots:
  [
    niet,
    niets,
    niks,
    nee,
    nooit,
    nergens,
    niemand,
    geen,
    noch,
    zonder,
    behalve,
    tenzij,
    stop,
    annuleer,
    is,
    zijn,
    was,
    waren,
    staat,
    staan,
    heb,
    heeft,
    waarom,
    wie,
    wanneer,
    of,
    als,
    "hal(f|ve)",
    "anderhal(f|ve)",
    kwart,
    kwartier,
  ]
qualifiers:
  [
    alle,
    alles,
    elke,
    overal,
    beide,
    allebei,
    allemaal,
    andere,
    alleen,
    maar,
    uitgezonderd,
    laat,
    in,
    om,
    bij,
    boven,
    beneden,
    buiten,
    na,
    tot,
    over,
    tijdens,
    later,
    straks,
    morgen,
    vanmiddag,
    vanavond,
    vannacht,
    gisteren,
    uur,
    minuut,
    minuten,
    seconde,
    seconden,
    meer,
    minder,
    verwijder,
    wis,
    vergeet,
    hoe,
    wat,
    welke,
    waar,
  ]
articles: [de, het, een, van, en, voor, mijn, me]

something: iets

answers:
  "Yes": [ja, ja graag, graag, zeker, oké]
  "No": [nee, nee bedankt, nee dank je]
stops: [stop]

sounds:
  - [ch, g]
  - [ph|v, f]
  - [z, s]
  - ["c(?=[eiy])", s]
  - [qu, kw]
  - [c, k]
  - [x, ks]
  - [ij, ei]
  - [ie, i]
  - [oe, u]
  - [ou, au]
  - [dt?$, t]
