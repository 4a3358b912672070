import fc from "fast-check";
import { expect, test } from "vitest";
import { completeLanguages } from "#shared/language/language-files";
import { normalize, respell } from "./normalize.js";
import { sentencesOf } from "./sentences.js";

test.each([
  ["en", "It is 18.5 °C, or -1°.", "It is eighteen point five degrees Celsius, or minus one degree."],
  [
    "en",
    "60% of 1 kWh is $1,300.25",
    "sixty percent of one kilowatt hour is one thousand three hundred dollars twenty-five",
  ],
  ["en", "6:07 p.m., 21:40, 8:00 or 8:00\u202fPM", "six oh seven P M, twenty-one forty, eight o'clock or eight P M"],
  ["en", "2027-05-02, the 23rd", "May second, twenty twenty-seven, the twenty-third"],
  ["en-US", "2/5/2027", "February fifth, twenty twenty-seven"],
  ["en-GB", "2/5/2027", "the second of May twenty twenty-seven"],
  ["en", "light.hall_lamp and TV are ON", "light hall lamp and T V are on"],
  ["en", "The PM10 alarm. Do NOT open", "The P M ten alarm. Do NOT open"],
  ["en", "a 10-minute timer (2-3 eggs), code 042", "a ten-minute timer (two to three eggs), code zero four two"],
  ["en", '<break time="2s"/>2 &amp; 3', '<break time="2s"/> two &amp; three'],
  ["fr", "Il est 21 h 01, le 1er mai.", "Il est vingt et une heures une, le premier mai."],
  ["fr", "1 300,5 kWh à 6:07 PM", "mille trois cents virgule cinq kilowattheures à dix-huit heures sept"],
  ["de", "Am 3. Mai um 1:05 Uhr", "Am dritten Mai um ein Uhr fünf"],
  ["de", "1 kWh, 1.300 W, 18.5°", "eine Kilowattstunde, eintausenddreihundert Watt, achtzehn komma fünf Grad"],
  ["de", "Es sind 21. Noch 1 Minute", "Es sind einundzwanzig. Noch eine Minute"],
  ["es", "Son las 1:10 y hay 21 °C.", "Es la una y diez y hay veintiún grados Celsius."],
  ["es", "la 2.ª vez, 1%", "la segunda vez, uno por ciento"],
  ["it", "Sono le 1:10, 1° maggio, -2°", "È l'una e dieci, primo maggio, meno due gradi"],
  ["nl", "de 3e om 19.30 uur, 1°", "de derde om negentien uur dertig, één graad"],
  ["pl", "lampa_1 ma 45%", "lampa 1 ma 45%"],
])("%s: %s", (language, written, spoken) => {
  expect(normalize(written, language)).toBe(spoken);
});

test.each(completeLanguages())("in %s no digit is left, whatever stands around it", (language) => {
  const piece = fc.oneof(
    fc.nat().map(String),
    fc.nat(31).map(String),
    fc.constantFrom(..." .,:-/%°€ehmº", "th", " PM"),
  );
  fc.assert(fc.property(fc.array(piece), (pieces) => !/\d/.test(normalize(pieces.join(""), language))));
});

test("the user's spellings replace whole words only, and are not patterns", () => {
  expect(respell("ANA's banana, c++", { Ana: "$& Anna", "C++": "see" })).toBe("$& Anna's banana, see");
});

test("a text without an end is cut into pieces, and loses nothing", () => {
  const text = `${"one more thing, ".repeat(40)}${"x".repeat(300)}`;
  const pieces = sentencesOf(text);
  expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(245);
  expect(pieces.join("").replaceAll(" ", "")).toBe(text.replaceAll(" ", ""));
});
