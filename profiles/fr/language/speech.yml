# French, model-written. profiles/en/language/speech.yml explains the keys.
voice: fr_FR-siwis-medium

before:
  - ['\bM\. (?=\p{Lu})', "Monsieur "]
  - ['\bMme (?=\p{Lu})', "Madame "]
  - ['\bDr\.? (?=\p{Lu})', "Docteur "]
  - ['\b[Nn][°º] ?(?=\d)', "numéro "]
  - ['\b(\d\d?) ?h ?([0-5]\d)\b', "$1:$2"]
  - ['(?<=:\d\d) (?:heures?|h)\b', ""]
  - ['\b1(?:er\b|(?= {month}))', premier]
  - ['\b1(?:re|ère)\b', première]
  - ['\b(\d+)(?:e|ème)\b', "{ordinal $1}"]

times:
  - ["^0:", "minuit:"]
  - ["^12:", "midi:"]
  - ['^(\d+):', "$1 h:"]
  - [":00", ""]
  - [":([2-5])1", " $10 et une"]
  - [":01", " une"]
  - [":0?", " "]

range: à

units:
  "°C": [un degré Celsius, degrés Celsius]
  "°F": [un degré Fahrenheit, degrés Fahrenheit]
  "°": [un degré, degrés]
  "%": [un pour cent, pour cent]
  "W": [un watt, watts]
  "kW": [un kilowatt, kilowatts]
  "Wh": [un wattheure, wattheures]
  "kWh": [un kilowattheure, kilowattheures]
  "V": [un volt, volts]
  "km/h": [un kilomètre par heure, kilomètres par heure]
  "m/s": [un mètre par seconde, mètres par seconde]
  "km": [un kilomètre, kilomètres]
  "m": [un mètre, mètres]
  "cm": [un centimètre, centimètres]
  "mm": [un millimètre, millimètres]
  "kg": [un kilogramme, kilogrammes]
  "g": [un gramme, grammes]
  "l": [un litre, litres]
  "L": [un litre, litres]
  "ml": [un millilitre, millilitres]
  "m²": [un mètre carré, mètres carrés]
  "m³": [un mètre cube, mètres cubes]
  "hPa": [un hectopascal, hectopascals]
  "mbar": [un millibar, millibars]
  "ppm": [une partie par million, parties par million]
  "µg/m³": [un microgramme par mètre cube, microgrammes par mètre cube]
  "lx": [un lux, lux]
  "dB": [un décibel, décibels]
  "h": [une heure, heures]
  "min": [une minute, minutes]
  "s": [une seconde, secondes]

currencies:
  "€": [un euro, euros]
  "$": [un dollar, dollars]
  "£": [une livre, livres]

spelled: [CO, COV, IP, USB, UV]

after:
  - ['\bun (?=(?:heure|minute|seconde|semaine|lampe|lumière|personne)s?\b)', "une "]
