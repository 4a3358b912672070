import { expect, test } from "vitest";
import { folderWith } from "../../../../test/support/processes.js";
import type { Fault } from "../base/errors.js";
import { silentLog } from "../base/log.js";
import { languageFor } from "../language/language.js";
import { LetterRules } from "../language/pronunciation/letter-rules.js";
import { type Profile, readProfile } from "../settings/profile.js";
import { loadSpotters } from "./first-stage.js";
import { NetworkSpotter } from "./network-spotter.js";
import { readWakePhrases } from "./wake-phrases.js";

function profileIn(code: string, files = {}): Profile {
  return readProfile(folderWith(files), [{ key: "language.code", value: code, file: "" }], {}, []);
}

function read(code: string, phrases: string[], files = {}) {
  const [faults, warnings]: [Fault[], string[]] = [[], []];
  const log = { ...silentLog, warn: (line: string) => void warnings.push(line) };
  const readings = readWakePhrases(phrases, profileIn(code, files), faults, log);
  return { readings: readings.map(({ words }) => words.join(" / ")), faults, warnings };
}

test.each([
  ["de", "Schöne Zeit", "SH ER N AH / T S AY T"],
  ["es", "¡Hola, pequeño jefe!", "OW L AA / P EY K EY N Y OW / HH EY F EY"],
  ["it", "ciao gnocchi dolci", "CH AA OW / N Y OW K IY / D OW L CH IY"],
  ["nl", "goede vrienden", "HH UW D AH / F R IY N D AH"],
])("in %s, %s is read by the language's rules", (code, phrase, phones) => {
  const { readings, faults, warnings } = read(code, [phrase, ...languageFor(code).stops]);
  expect([readings[0], faults]).toEqual([phones, []]);
  expect(warnings.filter((line) => !line.includes("too short"))).toEqual([]);
});

test.each(["de", "es", "it", "nl", "pl"])("the rules for %s read every Latin letter in every place", (code) => {
  const [rules, letters] = [new LetterRules(code), [..."abcdefghijklmnopqrstuvwxyzäöüßéèàñçïë"]];
  const words = letters.flatMap((first) => letters.flatMap((second) => [first + second, `a${first}${second}e`]));
  expect(words.filter((word) => rules.read(word).length === 0)).toEqual([]);
});

test("an English name may be said either way", () => {
  expect(read("de", ["hallo jarvis"]).readings).toEqual(
    expect.arrayContaining(["HH AA L OW / Y AA F IY S", "HH AA L OW / JH AA R V IH S"]),
  );
});

test("the user's sounds take the place of the rules' and the dictionary's", () => {
  const files = { "custom_words.txt": "jarvis CH AA V IY\nhaus h aU s", "sounds_like.txt": "hallo yellow" };
  const { readings, warnings } = read("de", ["hallo jarvis"], files);
  expect(readings).toEqual(["Y EH L OW / CH AA V IY"]);
  expect(warnings).toEqual([expect.stringMatching(/custom_words\.txt:2: "h" is not a phone/)]);
});

test("a language without rules gets general ones, and a notice", () => {
  const { readings, warnings } = read("pl", ["słuchaj domku"]);
  expect(readings[0]).toBe("S W UW HH AA Y / D OW M K UW");
  expect(warnings[0]).toMatch(/"słuchaj" is read in "pl".*S W UW HH AA Y.*sounds_like\.txt/);
});

test("a phrase in another script needs its sounds, and does not keep others from being heard", () => {
  const alone = read("ru", ["привет дом"]);
  expect(alone.warnings[0]).toMatch(/"привет".*cannot be said.*English words that sound like it/);
  expect(alone.faults).toMatchObject([{ fix: expect.stringContaining("sounds_like.txt") }]);
  expect(read("ru", ["привет дом", "smart mirror"]).faults).toEqual([]);
  const given = read("ru", ["привет дом"], { "sounds_like.txt": "привет /P R IY/ vet\nдом dome" });
  expect(given).toEqual({ readings: ["P R IY V EH T / D OW M"], faults: [], warnings: [] });
});

test.each([
  ["en", [true]],
  ["fr", [false]],
  ["de", [false, true]],
])('in %s, the first stages for "computer" are trained: %j', async (code, areTrained) => {
  const spotters = (await loadSpotters(profileIn(code), [], silentLog))();
  expect(spotters.map((spotter) => spotter instanceof NetworkSpotter)).toEqual(areTrained);
});
