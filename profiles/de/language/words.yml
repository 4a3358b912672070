# German, model-written. profiles/en/language/words.yml explains the keys.
numbers:
  variants:
    - ["^ein(?=hundert|tausend)", ""]
    - [eins$, ein]
    - [eins$, eine]
    - [^eins$, einen]
    - [^eins$, einer]
    - [^zwei$, zwo]

# A large number is one word. Its thousands are split off, since a range is built from groups of three digits.
split:
  - ["(?<=tausend)(?=ein|zw|drei|vier|fünf|sech|sieb|acht|neun|zehn|elf|hundert)", " "]

digraphs: { ä: ae, ö: oe, ü: ue }

symbols: { "&": und, "+": plus, "%": prozent, "@": at, "°": grad }
spellings:
  {
    stopp: [stop],
    okay: [ok],
    ok: [okay],
    minute: [min],
    minuten: [min],
    prozent: [prozente],
    mach: [mache],
    schalte: [schalt],
  }

courtesy:
  before: [bitte, hey, hallo, okay, ok, also, ach, kannst du, könntest du, würdest du, können sie, könnten sie]
  after: [bitte, danke, danke schön, dankeschön, danke dir, vielen dank, für mich]
  within: [bitte, mal, doch]
  hesitations: [äh, ähm, öh, öhm, hm, hmm]

negations: { nicht: [], nie: [], niemals: [], kein: [], keine: [], keinen: [] }
questions: [ist, sind, hast du, warum ist]
delays: [später, morgen, heute abend]

pivots:
  [
    nicht,
    nichts,
    nein,
    nie,
    niemals,
    niemand,
    "kein(e[mnrs]?)?",
    weder,
    ohne,
    außer,
    ausser,
    statt,
    anstatt,
    nee,
    nix,
    nirgends,
    stopp?,
    stoppe,
    abbrechen,
    ist,
    sind,
    war,
    waren,
    hast,
    hat,
    wurde,
    weshalb,
    warum,
    wieso,
    wer,
    wann,
    ob,
    wenn,
    falls,
    "halb(e[nr]?)?",
    anderthalb,
    "(drei)?viertel(stunde)?",
  ]
qualifiers:
  [
    alle,
    alles,
    allen,
    jede,
    jedes,
    jeden,
    überall,
    beide,
    andere,
    anderen,
    nur,
    oder,
    aber,
    ausgenommen,
    lass,
    lasse,
    in,
    im,
    am,
    um,
    oben,
    unten,
    draußen,
    nach,
    vor,
    bis,
    während,
    später,
    nachher,
    morgen,
    übermorgen,
    abend,
    nacht,
    uhr,
    gestern,
    stunde,
    stunden,
    minute,
    minuten,
    sekunde,
    sekunden,
    mehr,
    weniger,
    lösche,
    lösch,
    löschen,
    entferne,
    beende,
    vergiss,
    deaktiviere,
    wie,
    was,
    welche,
    wo,
  ]
articles: [der, die, das, den, dem, des, ein, eine, einen, einem, einer, und, für, mein, meine, meinen, mir]

something: etwas

answers:
  "Yes": [ja, ja bitte, gerne, klar, okay]
  "No": [nein, nein danke, lieber nicht]
stops: [stopp]

sounds:
  - [sch, S]
  - [chs|x, ks]
  - [ch, C]
  - [ph|v, f]
  - [w, v]
  - [qu, kv]
  - [ck|c, k]
  - [t?z, ts]
  - [ie, i]
  - ["[ae][iy]", ai]
  - ["(?<=[aeiout])h", ""]
  - [d$|dt, t]
