# German, model-written. profiles/en/language/speech.yml explains the keys.
voice: de_DE-thorsten-medium

before:
  - ['\bz\. ?B\.', zum Beispiel]
  - ['\bca\.', circa]
  - ['\bNr\.', Nummer]
  - ['\bDr\.', Doktor]
  - ['\b(\d\d?)[.:](\d\d) Uhr\b', "$1:$2"]
  - ['(?<=\b(?:[Aa]m|[Vv]om|[Zz]um|[Ii]m|[Dd]e[mns]) )(\d\d?)\.(?= \p{L})', "{ordinal $1}n"]
  - ['(?<=\b(?:[Dd]er|[Dd]ie|[Dd]as) )(\d\d?)\.(?= \p{L})', "{ordinal $1}"]
  - ['\b(\d\d?)\.(?= {month})', "{ordinal $1}r"]
  - ['(?<={month} |Jahr )19(\d\d)\b', neunzehnhundert $1]

times:
  - [":00", " Uhr"]
  - [":0?", " Uhr "]

range: bis

units:
  "°C": [ein Grad Celsius, Grad Celsius]
  "°F": [ein Grad Fahrenheit, Grad Fahrenheit]
  "°": [ein Grad, Grad]
  "%": [ein Prozent, Prozent]
  "W": [ein Watt, Watt]
  "kW": [ein Kilowatt, Kilowatt]
  "Wh": [eine Wattstunde, Wattstunden]
  "kWh": [eine Kilowattstunde, Kilowattstunden]
  "V": [ein Volt, Volt]
  "km/h": [ein Kilometer pro Stunde, Kilometer pro Stunde]
  "m/s": [ein Meter pro Sekunde, Meter pro Sekunde]
  "km": [ein Kilometer, Kilometer]
  "m": [ein Meter, Meter]
  "cm": [ein Zentimeter, Zentimeter]
  "mm": [ein Millimeter, Millimeter]
  "kg": [ein Kilogramm, Kilogramm]
  "g": [ein Gramm, Gramm]
  "l": [ein Liter, Liter]
  "L": [ein Liter, Liter]
  "ml": [ein Milliliter, Milliliter]
  "m²": [ein Quadratmeter, Quadratmeter]
  "m³": [ein Kubikmeter, Kubikmeter]
  "hPa": [ein Hektopascal, Hektopascal]
  "mbar": [ein Millibar, Millibar]
  "ppm": [ein P P M, P P M]
  "µg/m³": [ein Mikrogramm pro Kubikmeter, Mikrogramm pro Kubikmeter]
  "lx": [ein Lux, Lux]
  "dB": [ein Dezibel, Dezibel]
  "h": [eine Stunde, Stunden]
  "min": [eine Minute, Minuten]
  "s": [eine Sekunde, Sekunden]

currencies:
  "€": [ein Euro, Euro]
  "$": [ein Dollar, Dollar]
  "£": [ein Pfund, Pfund]

spelled: [CO, IP, LED, USB, UV, VOC]

after:
  - ['(?<![Kk]omma )\beins (?=(?:Stunde|Minute|Sekunde|Woche|Lampe|Person)\b)', "eine "]
  - ['(?<![Kk]omma )\beins (?=(?:Uhr|Grad|Prozent|Tag|Monat|Jahr|Euro|Licht|Timer)\b)', "ein "]
