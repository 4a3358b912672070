# How a text is read aloud, model-written. Every key may be left out.
# A rule is a regular expression and what replaces it. Rules apply in order. In a pattern, {month} is any month's name.
# In a replacement, {ordinal $1} is that group as an ordinal.

# The default Piper voice. assets/models/pinned.json has its checksums, and docs/licences.md its licence.
voice: en_US-ljspeech-medium

# Rules for the text while it has its digits. Dates such as 2026-03-01 have their month's name by then.
before:
  - ['\bDr\. (?=\p{Lu})', "Doctor "]
  - ['\bMr\.? (?=\p{Lu})', "Mister "]
  - ['\bMrs\.? (?=\p{Lu})', "Missus "]
  - ['\be\.g\.', for example]
  - ['\b[Nn]o\. (?=\d)|#(?=\d)', "number "]
  - ['(?<=\d) ?(?:[aA]\.[mM](?:\.(?= \P{Lu}|,))?|am\b|AM\b)', " AM"]
  - ['(?<=\d) ?(?:[pP]\.[mM](?:\.(?= \P{Lu}|,))?|pm\b|PM\b(?!\d))', " PM"]
  - ['(?<=:\d\d) o''clock', ""]
  - ['(?:\b[Tt]he )?\b([12]?\d|3[01])(?:st|nd|rd|th)? (?:of )?(?={month}\b)', "the {ordinal $1} of "]
  - ['(?<=\b{month} )([12]?\d|3[01])\b(?![:.]\d)', "{ordinal $1}"]
  - ['\b(\d+)(?:st|nd|rd|th)\b', "{ordinal $1}"]
  - ['(?<=\b{month}(?: [a-z-]+)?,? |\b(?:[Ii]n|[Ss]ince) )(19|20)([1-9]\d)(?=$|[,.!?;](?!\d)| (?:at|and)\b)', $1 $2]
  - ['\b(19|20)([1-9]0)s\b', $1 $2]
  - ['(?<![\d/])1/2(?![\d/])|½', " one half"]

# Rules for a time of day, which they get as "7:05", or as "7:05 PM" if the language counts 12 hours.
times:
  - [":00(?= [AP]M)", ""]
  - [":00", " o'clock"]
  - [":0", " oh "]
  - [":", " "]

# Stands between the numbers of "3-5".
range: to

# The words for exactly one of a unit, and the unit's words after any other number.
units:
  "°C": [one degree Celsius, degrees Celsius]
  "°F": [one degree Fahrenheit, degrees Fahrenheit]
  "°": [one degree, degrees]
  "%": [one percent, percent]
  "W": [one watt, watts]
  "kW": [one kilowatt, kilowatts]
  "Wh": [one watt hour, watt hours]
  "kWh": [one kilowatt hour, kilowatt hours]
  "V": [one volt, volts]
  "km/h": [one kilometer per hour, kilometers per hour]
  "m/s": [one meter per second, meters per second]
  "km": [one kilometer, kilometers]
  "m": [one meter, meters]
  "cm": [one centimeter, centimeters]
  "mm": [one millimeter, millimeters]
  "kg": [one kilogram, kilograms]
  "g": [one gram, grams]
  "l": [one liter, liters]
  "L": [one liter, liters]
  "ml": [one milliliter, milliliters]
  "m²": [one square meter, square meters]
  "m³": [one cubic meter, cubic meters]
  "hPa": [one hectopascal, hectopascals]
  "mbar": [one millibar, millibars]
  "ppm": [one part per million, parts per million]
  "µg/m³": [one microgram per cubic meter, micrograms per cubic meter]
  "lx": [one lux, lux]
  "dB": [one decibel, decibels]
  "h": [one hour, hours]
  "min": [one minute, minutes]
  "s": [one second, seconds]
  mph: [one mile per hour, miles per hour]
  ft: [one foot, feet]
  lb: [one pound, pounds]
  lbs: [one pound, pounds]
  oz: [one ounce, ounces]

# The same for money. Its sign may also come first, and two decimals are read as cents.
currencies:
  "€": [one euro, euros]
  "$": [one dollar, dollars]
  "£": [one pound, pounds]

# Capitals without a vowel are read letter by letter, and so are these.
spelled: [AC, AM, CO, CPU, EV, ID, IP, IR, UK, UPS, USB, UV, LED, VOC]

# How to write a letter that an engine would take for a word.
letters: { A: eigh }

# Rules for the text when it is all words.
after:
  - ['\bON\b', "on"]
  - ['\bOFF\b', "off"]
  - ['\bOK\b', okay]
