# Spanish, model-written. profiles/en/language/speech.yml explains the keys.
voice: es_ES-davefx-medium

before:
  - ['\bSr\.', señor]
  - ['\bSra\.', señora]
  - ['\bDr\.', doctor]
  - ['(?<=\d) ?a\. ?m(?:\.(?= \P{Lu}|,))?', " AM"]
  - ['(?<=\d) ?p\. ?m(?:\.(?= \P{Lu}|,))?', " PM"]
  - ['(?<=:\d\d) (?:horas|h)\b', ""]
  - ['\b(\d+)\.?º(?![CF])', "{ordinal $1}"]
  - ['\b(\d+)(\.?ª|\.?er\b)', "{ordinal $1}$2"]
  - ['o (?=\p{L}+o\.?ª)', "a "]
  - ['o\.?ª', a]
  - ['(?<=primer|tercer)o\.?er\b', ""]

times:
  - ["^1:", "una:"]
  - ["^21:", "veintiuna:"]
  - [":00", " en punto"]
  - [":0?", " y "]

range: a

units:
  "°C": [un grado Celsius, grados Celsius]
  "°F": [un grado Fahrenheit, grados Fahrenheit]
  "°": [un grado, grados]
  "%": [uno por ciento, por ciento]
  "W": [un vatio, vatios]
  "kW": [un kilovatio, kilovatios]
  "Wh": [un vatio hora, vatios hora]
  "kWh": [un kilovatio hora, kilovatios hora]
  "V": [un voltio, voltios]
  "km/h": [un kilómetro por hora, kilómetros por hora]
  "m/s": [un metro por segundo, metros por segundo]
  "km": [un kilómetro, kilómetros]
  "m": [un metro, metros]
  "cm": [un centímetro, centímetros]
  "mm": [un milímetro, milímetros]
  "kg": [un kilogramo, kilogramos]
  "g": [un gramo, gramos]
  "l": [un litro, litros]
  "L": [un litro, litros]
  "ml": [un mililitro, mililitros]
  "m²": [un metro cuadrado, metros cuadrados]
  "m³": [un metro cúbico, metros cúbicos]
  "hPa": [un hectopascal, hectopascales]
  "mbar": [un milibar, milibares]
  "ppm": [una parte por millón, partes por millón]
  "µg/m³": [un microgramo por metro cúbico, microgramos por metro cúbico]
  "lx": [un lux, lux]
  "dB": [un decibelio, decibelios]
  "h": [una hora, horas]
  "min": [un minuto, minutos]
  "s": [un segundo, segundos]

currencies:
  "€": [un euro, euros]
  "$": [un dólar, dólares]
  "£": [una libra, libras]

spelled: [CO, IP, USB, UV]

after:
  - ['(?<!coma |punto )uno (?=(?:hora|semana|lámpara|persona)s?\b|luz|luces)', "una "]
  - ['(?<!coma |punto )uno (?=(?:minuto|segundo|día|grado|euro)s?\b)', "un "]
  - ['\bveintiun\b', veintiún]
  - ['\bSon las una\b', Es la una]
  - ['\blas una\b', la una]
