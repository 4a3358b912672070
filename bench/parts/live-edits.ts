import { appendFileSync, cpSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { topics } from "#shared/protocol/topics";
import { BUILT_IN_PROFILE } from "#shared/settings/profile";
import { TestHouse } from "../../test/support/house.js";
import { folderWith } from "../../test/support/processes.js";
import type { Row } from "../support/report.js";

const KNOWN_WORDS = ["garden", "kettle", "radio", "garage", "fountain"];
const UNKNOWN_WORDS = ["zorbafone", "quillatron", "blorpington", "snazzleby", "frimbulator"];
/** The hub prepares its guesser in its first seconds. */
const SETTLE_MS = 15_000;

/** The time from a change to the hub's word that it is in use. */
export async function measureLiveEdits(): Promise<Row[]> {
  const profile = folderWith({ "slots/thing": "fan", "intents/things.ini": "[Start]\nstart the $thing\n" });
  cpSync(BUILT_IN_PROFILE, profile, { recursive: true });
  const house = await TestHouse.start(["--profile", profile]);
  await delay(SETTLE_MS);
  const slowest = async (what: string, words: string[], change: (word: string) => unknown): Promise<Row> => {
    const times: number[] = [];
    for (const word of words) {
      house.bus.seen.length = 0;
      const start = performance.now();
      await change(word);
      await house.bus.waitFor(topics.vocabulary);
      times.push(performance.now() - start);
      await delay(1000);
    }
    return { what, target: "2 s", earshot: `${(Math.max(...times) / 1000).toFixed(2)} s` };
  };
  const edit = (word: string): void => appendFileSync(join(profile, "intents/things.ini"), `wake the ${word}\n`);
  const rows = [
    await slowest("An edited sentence is in use, slowest of 5", KNOWN_WORDS, edit),
    await slowest("… with a word whose sound must be guessed", UNKNOWN_WORDS, edit),
    await slowest("… a slot set by MQTT", KNOWN_WORDS, (word) => house.bus.publish(topics.slotSet("thing"), [word])),
  ];
  await house.stop();
  return rows;
}
