import { type Corpus, heldOut, isRight, type Order } from "../support/corpus.js";
import { earshotBatch, writeClips } from "../support/decoders.js";
import { withNoise } from "../support/noise.js";
import { percent, progress, type Row } from "../support/report.js";
import { acrossRoom, type Background } from "../support/room.js";

const ROOM_TARGETS: Record<Background, string> = {
  quiet: "93 / 3 %",
  music: "82 / 6 %",
  television: "80 / 6 %",
  kitchen: "70 / 6 %",
};

export function inRooms(corpus: Corpus, orders: Order[], background: Background): Int16Array[] {
  const surroundings = corpus.surroundings("measuring");
  return orders.map(({ samples }, seed) => acrossRoom(samples, background, surroundings, seed).samples);
}

/** The coffee orders from across a room, with each background. */
export async function measureAcrossRooms(corpus: Corpus): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [background, target] of Object.entries(ROOM_TARGETS))
    rows.push(
      await rowFor(
        `Across a room, ${background}`,
        target,
        corpus,
        inRooms(corpus, heldOut(corpus.orders()), background as Background),
      ),
    );
  return rows;
}

/** The same orders with the mouth at the microphone. */
export async function measureClose(corpus: Corpus): Promise<Row[]> {
  const rows: Row[] = [];
  const noise = corpus.noise();
  for (const [decibels, target] of [
    [undefined, 98],
    [12, 97],
    [6, 94],
  ] as const) {
    const clips = heldOut(corpus.orders()).map(({ samples }, seed) => withNoise(samples, noise, decibels, seed));
    rows.push(await rowFor(`Close, ${decibels ? `${decibels} dB` : "clean"}`, `${target} / 2 %`, corpus, clips));
  }
  return rows;
}

/** What a user gets who has no model. */
export async function measureSphinx(corpus: Corpus): Promise<Row[]> {
  const orders = heldOut(corpus.orders());
  const flags = ["-s", "speech-to-text.engine", "sphinx"];
  return [
    await rowFor("SoundSwallower, quiet room", "40 / 10 %", corpus, inRooms(corpus, orders, "quiet"), flags),
    await rowFor(
      "SoundSwallower, close and clean",
      undefined,
      corpus,
      orders.map(({ samples }) => samples),
      flags,
    ),
  ];
}

async function rowFor(
  what: string,
  target: string | undefined,
  corpus: Corpus,
  clips: Int16Array[],
  flags?: string[],
): Promise<Row> {
  progress(what);
  const orders = heldOut(corpus.orders());
  const { outcomes } = await earshotBatch(corpus.coffeeProfile, writeClips(clips), flags);
  const right = orders.map((order, index) => isRight(order, outcomes[index].acted));
  const wrong = outcomes.map(({ acted }, index) => !!acted && !right[index]);
  const earshot = `${percent(right).toFixed(1)} / ${percent(wrong).toFixed(1)} % of ${orders.length}`;
  progress(earshot);
  return { what: `${what}: right / wrong`, target, earshot };
}
