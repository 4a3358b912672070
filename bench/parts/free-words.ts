import { readFileSync } from "node:fs";
import { join } from "node:path";
import { editDistance } from "#shared/base/suggest";
import { languageFor } from "#shared/language/language";
import { verbalise } from "#shared/language/pronunciation/verbalise";
import { heardWords } from "#shared/language/words";
import { earshot, folderWith } from "../../test/support/processes.js";
import { type Corpus, heldOut, type Order } from "../support/corpus.js";
import { earshotBatch, writeClips } from "../support/decoders.js";
import { progress, type Row } from "../support/report.js";
import { acrossRoom } from "../support/room.js";
import { inRooms } from "./hearing.js";

/** The wildcard sentences that people write most, which leave chatter the most room. */
const EVERYDAY = `[Shop]
add (*){item} to [the | my] [shopping] list
[Play]
play (*){song}
[Remind]
remind me to (*){task}
[Search]
(search for | what is | who is) (*){query}
[Announce]
(announce | say) (*){message}
[Answer]
(*){text}`;

/** The coffee orders with their drink as a wildcard, and talk that must not get in through one. */
export async function measureWildcards(corpus: Corpus): Promise<Row[]> {
  const sentences = readFileSync(join(corpus.coffeeProfile, "sentences.ini"), "utf8");
  const profile = folderWith({ "sentences.ini": sentences.replace("$drink", "*") });
  const orders = heldOut(corpus.orders());
  const rows = [
    ...(await drinkRows(
      "close",
      "75 %",
      profile,
      orders,
      orders.map(({ samples }) => samples),
    )),
    ...(await drinkRows("across a quiet room", undefined, profile, orders, inRooms(corpus, orders, "quiet"))),
  ];
  const surroundings = corpus.surroundings("measuring");
  const talk = heldOut(corpus.talkPieces()).filter((_, index) => index % 2 === 1);
  const clips = talk.map(({ samples }, seed) => acrossRoom(samples, "quiet", surroundings, seed).samples);
  const { outcomes } = await earshotBatch(folderWith({ "sentences.ini": EVERYDAY }), writeClips(clips));
  const acted = outcomes.flatMap(({ acted }) => acted?.raw_text ?? []);
  progress(acted.join("; "));
  const what = "Pieces of talk taken for one of six sentences with a wildcard";
  return [...rows, { what, target: "1 %", earshot: `${acted.length} of ${outcomes.length}` }];
}

async function drinkRows(
  where: string,
  target: string | undefined,
  profile: string,
  orders: Order[],
  clips: Int16Array[],
): Promise<Row[]> {
  const { outcomes } = await earshotBatch(profile, writeClips(clips));
  const drinks = outcomes.map(({ acted }, index) => [orders[index].slots.coffeeDrink.trim(), acted?.slots.coffeeDrink]);
  const wrong = drinks.filter(([said, heard]) => heard !== undefined && heard !== said);
  const right = drinks.filter(([said, heard]) => heard === said).length;
  progress(`${right} right; ${wrong.map((pair) => pair.join(" > ")).join("; ")}`);
  const earshot = `${right}, ${wrong.length}, ${orders.length - right - wrong.length} of ${orders.length}`;
  return [{ what: `The drink as a wildcard, ${where}: right, other words, refused`, target, earshot }];
}

/** The word error rate of open speech. Digits are spelled out on both sides, and nothing else is forgiven. */
export async function measureOpenSpeech(corpus: Corpus): Promise<Row[]> {
  const said = corpus.readSentences("en");
  const files = writeClips(said.map(({ samples }) => samples));
  const wordsOf = (text: string): string[] => heardWords(text).flatMap((word) => verbalise(word, languageFor("en")));
  const run = await earshot(["transcribe-wav", "--open", ...files]).finish();
  if (run.code !== 0) throw new Error(run.stderr);
  const pairs = run.lines.map(({ text }, index) => [wordsOf(said[index].text), wordsOf(text)]);
  const errors = pairs.reduce((sum, [expected, heard]) => sum + editDistance(expected, heard), 0);
  const words = pairs.reduce((sum, [expected]) => sum + expected.length, 0);
  const what = `Open speech, ${said.length} English sentences: word error rate`;
  return [{ what, earshot: `${((100 * errors) / words).toFixed(1)} % of ${words} words` }];
}
