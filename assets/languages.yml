# What Earshot knows of languages that need no folder in profiles/.

# Whisper's codes for the languages that it was trained on.
whisper: >-
  af am ar as az ba be bg bn bo br bs ca cs cy da de el en es et eu fa fi fo fr gl gu ha haw he hi hr ht hu hy id is it
  ja jw ka kk km kn ko la lb ln lo lt lv mg mi mk ml mn mr ms mt my ne nl nn no oc pa pl ps pt ro ru sa sd si sk sl sn
  so sq sr su sv sw ta te tg th tk tl tr tt uk ur uz vi yi yo zh

# Codes that a model or n2words may lack, each with the one to try next. "kz" is voice2json's.
stand-ins: { nb: "no", "no": nb, nn: nb, fil: tl, jv: jw, yue: zh, kz: kk }

# Rhasspy names a profile's folder by its language. Another short name, such as "ha", is not meant as one.
rhasspy: ca cs de el en es fa fr hi it nl pl pt ru sv sw vi zh

# As "numbers" in a words.yml, and model-written.
numbers:
  ar: &gendered { styles: [{}, { gender: feminine }] }
  he:
    corrections:
      - [שלש, שלוש]
      - [שתים$, שתיים]
  hr: *gendered
  lt: *gendered
  lv: *gendered
  pl: *gendered
  ro: *gendered
  ru: *gendered
  sr: *gendered
  uk:
    styles: [{}, { gender: feminine }]
    # The library writes a Latin letter for the Cyrillic one.
    corrections:
      - [i, і]
  pt:
    variants:
      - ["deza(?=ss|nove)", deze]
      - [catorze, quatorze]
      - [um$, uma]
      - [dois$, duas]
  zh:
    styles: [{ formal: false }]
    corrections:
      - [^一十, 十]
    variants:
      - ["^二(?!十)", 两]
      - ["^二(?!十)", 兩]
