import { expect, test } from "vitest";
import { languageFor } from "#shared/language/language";
import { Dictionary } from "#shared/language/pronunciation/dictionary";
import { readProfile } from "#shared/settings/profile";
import { folderWith } from "../../../../../../test/support/processes.js";
import { trainProfile } from "../../../profile/training.js";
import { GrammarCursor } from "./grammar-cursor.js";
import { spelledGraph } from "./spelled-graph.js";
import { otherSpellings } from "./spelling.js";

/** Reads a text in pieces much like Whisper's tokens. */
async function readerFor(code, sentences) {
  const folder = folderWith({
    "sentences.ini": `[Any]\n${sentences.join("\n")}`,
    "profile.yml": `language.code: ${code}`,
  });
  const { grammar } = await trainProfile(readProfile(folder, [], {}, []));
  const language = languageFor(code);
  const spellings = otherSpellings(grammar.pronunciations, new Dictionary(grammar.model.dictionary), language);
  const start = spelledGraph([grammar.intents[0][1]], (word) => spellings.get(word), language.courtesy);
  return (text) => {
    const tokens = ` ${text}`.match(/'s| ?\p{L}{1,4}| ?\d{1,2}| ?\S/gu);
    const cursor = tokens.reduce((so, token, index) => so?.after(token, index), GrammarCursor.from(start, language));
    return cursor
      ?.sentence(tokens.length)
      ?.map(({ word }) => word)
      .join(" ");
  };
}

const english = await readerFor("en", [
  "turn on the (living room | 2nd floor | room 101 | TV | PM2.5) (light | lamp)",
  "set it to (-10..2500) [percent | degrees]",
  "timer [for] (1..30) [and a half] minutes",
  "wake me at seven (thirty | oh five)",
  "what is the time",
  "(write | right) now",
  "say please",
]);

test.each([
  ["Turn on the Living-Room light.", "turn on the living room light"],
  ["turn on the livingroom, lamp!", "turn on the living room lamp"],
  ["Turn on the T.V. light", "turn on the tv light"],
  ["Turn on the 2nd floor light", "turn on the second floor light"],
  ["Turn on the second-floor light", "turn on the second floor light"],
  ["Turn on the room 101 lamp", "turn on the room one hundred one lamp"],
  ["Turn on the PM 2.5 lamp", "turn on the pm two point five lamp"],
  ["Set it to 23%.", "set it to twenty three percent"],
  ["Set it to -5°", "set it to minus five degrees"],
  ["Set it to 2,400.", "set it to two thousand four hundred"],
  ["Set it too forty-two", "set it to forty two"],
  ["Timer for 2.5 minutes", "timer for two and a half minutes"],
  ["Wake me at 7:05.", "wake me at seven oh five"],
  ["Wake me at 7.30", "wake me at seven thirty"],
  ["What's the time?", "what is the time"],
  ["Right now", "right now"],
  ["Write now", "write now"],
  ["Um, could you please turn on the, uh, TV lamp for me? Thanks.", "turn on the tv lamp"],
  ["Please say please", "say please"],
])("%j is a sentence", (text, words) => {
  expect(english(text)).toBe(words);
});

test.each([
  "Turn on the living room",
  "Turn on the living room lighter",
  "Turn on the living room light tomorrow",
  "Don't turn on the TV light",
  "Turn on the 3rd floor light",
  "Set it to -11",
  "Set it to 2,501",
  "Set it to $5",
  "Timer 45 minutes",
  "Please.",
])("%j is none", (text) => {
  expect(english(text)).toBeUndefined();
});

test("French has its own elisions, silent endings, ordinals and courtesy", async () => {
  const french = await readerFor("fr", ["fermer l'auvent du 1er étage", "minuteur (1..99) heures"]);
  expect(french("Fermez l’auvent du premier étage, s'il vous plaît.")).toBe("fermer l' auvent du premier étage");
  expect(french("Euh, minuteur 71h")).toBe("minuteur soixante et onze heures");
  expect(french("Ne fermez pas l'auvent du 1er étage")).toBeUndefined();
});

test("a time in digits is an hour and a minute, whatever else its letters spell", async () => {
  const dutch = await readerFor("nl", ["wek om (0..23) [(0..59)]"]);
  expect([dutch("Wek om 7.10"), dutch("Wek om 17")]).toEqual(["wek om zeven tien", "wek om zeventien"]);
  expect((await readerFor("en", ["ring at (0..23) [(0..59)]"]))("Ring at 7.0.5")).toBe("ring at seven oh five");
});

test("a wildcard takes whole words, and no more than it must", async () => {
  const read = await readerFor("en", ["get (*) [with (1..9) sugars]"]);
  expect(read("Get 7-Up with 2 sugars.")).toBe("get 7-up with two sugars");
  expect([read("Get."), read("Forget it")]).toEqual([undefined, undefined]);
});
