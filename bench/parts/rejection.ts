import { SAMPLE_RATE } from "#shared/audio/pcm";
import { BUILT_IN_PROFILE } from "#shared/settings/profile";
import { type Corpus, type HomeCommand, heldOut, profileOf, shortProfile } from "../support/corpus.js";
import { type Batch, earshotBatch, writeClips } from "../support/decoders.js";
import { padded } from "../support/noise.js";
import { namesRemovedValue, reducedCoffeeProfile } from "../support/reduced-grammar.js";
import { progress, type Row } from "../support/report.js";
import { acrossRoom } from "../support/room.js";
import { inRooms } from "./hearing.js";

function actedOn({ outcomes }: Batch): string {
  return `${outcomes.filter(({ acted }) => acted).length} of ${outcomes.length}`;
}

/** What must not be acted on. */
export async function measureRejection(corpus: Corpus): Promise<Row[]> {
  const surroundings = corpus.surroundings("measuring");
  progress("Values that were taken out of the grammar");
  const orders = heldOut(corpus.orders()).filter(namesRemovedValue);
  const removed = await earshotBatch(reducedCoffeeProfile(corpus), writeClips(inRooms(corpus, orders, "quiet")));
  progress("Talk");
  const pieces = corpus.talkPieces().filter(({ isHeldOut }) => isHeldOut);
  const talk = writeClips(pieces.map(({ samples }, seed) => acrossRoom(samples, "quiet", surroundings, seed).samples));
  const bursts = Array.from({ length: 56 }, (_, second) =>
    padded(surroundings.kitchen.subarray(second * SAMPLE_RATE).subarray(0, ((1 + (second % 4)) * SAMPLE_RATE) / 2), 1),
  );
  const halves = [0, 1].map((half) => talk.filter((_, index) => index % 2 === half));
  return [
    { what: "Orders that name a value taken out of the grammar, acted on", target: "5 %", earshot: actedOn(removed) },
    {
      what: "Pieces of talk from across a room, taken for a sample sentence",
      target: "1 %",
      earshot: actedOn(await earshotBatch(BUILT_IN_PROFILE, halves[0])),
    },
    {
      what: "… for one of 12 commands of one or two words",
      target: "1 %",
      earshot: actedOn(await earshotBatch(shortProfile(), halves[1])),
    },
    {
      what: "Bursts of kitchen noise taken for a sample sentence",
      earshot: actedOn(await earshotBatch(BUILT_IN_PROFILE, writeClips(bursts))),
    },
  ];
}

/** Home commands, against a grammar of all their transcripts. */
export async function measureHomeCommands(corpus: Corpus): Promise<Row[]> {
  progress("Home commands");
  const rowFor = async (what: string, said: HomeCommand[], others: HomeCommand[], language: string): Promise<Row> => {
    const profile = profileOf(
      [...said, ...others].map(({ text }) => text),
      language,
    );
    const { outcomes } = await earshotBatch(profile, writeClips(said.map(({ samples }) => samples)));
    const right = outcomes.filter(({ acted }, index) => acted?.intent.name === String(index)).length;
    const wrong = outcomes.filter(({ acted }) => acted).length - right;
    return { what: `${what}: right / wrong`, target: "90 %", earshot: `${right} / ${wrong} of ${said.length}` };
  };
  return [
    await rowFor("Commands spoken to a real device", corpus.deviceCommands(), corpus.homeCommands(), "en"),
    await rowFor("French commands (synthetic voices)", corpus.homeCommands("fr"), [], "fr"),
  ];
}
