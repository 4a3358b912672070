# Dutch, model-written. profiles/en/language/speech.yml explains the keys.
voice: nl_NL-pim-medium

before:
  - ['\bbijv\.', bijvoorbeeld]
  - ['\bca\.', circa]
  - ['\b[Nn]r\.', nummer]
  - ['\b(\d\d?)[.:](\d\d) uur\b', "$1:$2"]
  - ['\b(\d+)(?:e|de|ste)\b', "{ordinal $1}"]

times:
  - [":00", " uur"]
  - [":0?", " uur "]

range: tot

units:
  "°C": [één graad Celsius, graden Celsius]
  "°F": [één graad Fahrenheit, graden Fahrenheit]
  "°": [één graad, graden]
  "%": [één procent, procent]
  "W": [één watt, watt]
  "kW": [één kilowatt, kilowatt]
  "Wh": [één wattuur, wattuur]
  "kWh": [één kilowattuur, kilowattuur]
  "V": [één volt, volt]
  "km/h": [één kilometer per uur, kilometer per uur]
  "m/s": [één meter per seconde, meter per seconde]
  "km": [één kilometer, kilometer]
  "m": [één meter, meter]
  "cm": [één centimeter, centimeter]
  "mm": [één millimeter, millimeter]
  "kg": [één kilogram, kilogram]
  "g": [één gram, gram]
  "l": [één liter, liter]
  "L": [één liter, liter]
  "ml": [één milliliter, milliliter]
  "m²": [één vierkante meter, vierkante meter]
  "m³": [één kubieke meter, kubieke meter]
  "hPa": [één hectopascal, hectopascal]
  "mbar": [één millibar, millibar]
  "ppm": [één P P M, P P M]
  "µg/m³": [één microgram per kubieke meter, microgram per kubieke meter]
  "lx": [één lux, lux]
  "dB": [één decibel, decibel]
  "h": [één uur, uur]
  "min": [één minuut, minuten]
  "s": [één seconde, seconden]

currencies:
  "€": [één euro, euro]
  "$": [één dollar, dollar]
  "£": [één pond, pond]

spelled: [CO, IP, USB, UV]
