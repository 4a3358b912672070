# Italian, model-written. profiles/en/language/speech.yml explains the keys.
voice: it_IT-paola-medium

before:
  - ['\bSig\.', signor]
  - ['\bDott\.', dottor]
  - ['\b1[°º]?(?= {month})', primo]
  - ['\b(\d+)º(?![CF])', "{ordinal $1}"]
  - ['\b(\d+)°(?= (?:piano|posto|giorno)\b)', "{ordinal $1}"]
  - ['\b(\d+)ª', "{ordinal $1}ª"]
  - [oª, a]

times:
  - ["^1:", "una:"]
  - [":00", ""]
  - [":0?", " e "]

range: a

units:
  "°C": [un grado Celsius, gradi Celsius]
  "°F": [un grado Fahrenheit, gradi Fahrenheit]
  "°": [un grado, gradi]
  "%": [uno per cento, per cento]
  "W": [un watt, watt]
  "kW": [un chilowatt, chilowatt]
  "Wh": [un wattora, wattora]
  "kWh": [un chilowattora, chilowattora]
  "V": [un volt, volt]
  "km/h": [un chilometro orario, chilometri orari]
  "m/s": [un metro al secondo, metri al secondo]
  "km": [un chilometro, chilometri]
  "m": [un metro, metri]
  "cm": [un centimetro, centimetri]
  "mm": [un millimetro, millimetri]
  "kg": [un chilogrammo, chilogrammi]
  "g": [un grammo, grammi]
  "l": [un litro, litri]
  "L": [un litro, litri]
  "ml": [un millilitro, millilitri]
  "m²": [un metro quadrato, metri quadrati]
  "m³": [un metro cubo, metri cubi]
  "hPa": [un ettopascal, ettopascal]
  "mbar": [un millibar, millibar]
  "ppm": [una parte per milione, parti per milione]
  "µg/m³": [un microgrammo per metro cubo, microgrammi per metro cubo]
  "lx": [un lux, lux]
  "dB": [un decibel, decibel]
  "h": [un'ora, ore]
  "min": [un minuto, minuti]
  "s": [un secondo, secondi]

currencies:
  "€": [un euro, euro]
  "$": [un dollaro, dollari]
  "£": [una sterlina, sterline]

spelled: [CO, IP, USB, UV]

after:
  - ['(?<!virgola )\buno ora\b', "un'ora"]
  - ['(?<!virgola )\buno (?=(?:minuto|secondo|giorno|grado|euro)\b)', "un "]
  - ['(?<!virgola )\buno (?=(?:settimana|luce|lampada|persona)\b)', "una "]
  - ['\bSono le una\b', "È l'una"]
  - ['\b(al|dal)?le una\b', "$1l'una"]
