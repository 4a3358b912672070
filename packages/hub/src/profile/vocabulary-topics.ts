import { z } from "zod";
import { causeOf, describeFault, LimitError } from "#shared/base/errors";
import type { Log } from "#shared/base/log";
import type { Connection } from "#shared/mqtt/connection";
import { topics } from "#shared/protocol/topics";
import { literal, withValue } from "../sentences/builders.js";
import type { Expression } from "../sentences/syntax.js";
import type { Vocabulary } from "./vocabulary.js";

const spoken = z.union([z.string().max(500), z.number()]);
const slotValues = z.array(
  z.union([spoken, z.object({ in: spoken, out: z.json() })], "must be text, a number, or {in, out}"),
  "it must be a list",
);

/** Tells the broker what the hub listens for, and takes new values for its slots. */
export function serveVocabulary(connection: Connection, vocabulary: Vocabulary, log: Log): void {
  const announce = (): void => {
    const { version, usualIntents: intents, faults } = vocabulary;
    connection.publishState(topics.vocabulary, { version, intents, faults: faults.slice(0, 100).map(describeFault) });
  };
  connection.on("up", announce);
  vocabulary.on("change", announce).on("fault", announce);

  const expressionOf = (topic: string, payload: Buffer): Expression => {
    const values = connection.parse(slotValues, payload);
    const limit = vocabulary.settings["limits.slot-values"];
    if (values.length > limit) throw new LimitError(`it has more than ${limit} values (limits.slot-values)`);
    const options = values.flatMap((value) => {
      const [said, out] = typeof value === "object" ? [value.in, value.out] : [value, value];
      const words = literal(String(said), { file: topic });
      if (!words) log.warn(`${topic}: ${JSON.stringify(said)} cannot be said, and is skipped.`);
      return words ? withValue(words, out) : [];
    });
    return { kind: "choice", options };
  };
  const setSlot = (payload: Buffer, [rest]: string[]): void => {
    const name = /^(.+)\/set$/.exec(rest)?.[1];
    if (name === undefined) return;
    const topic = topics.slotSet(name);
    vocabulary
      .setSlot(name, payload.length > 0 ? expressionOf(topic, payload) : undefined)
      .catch((error) => log.warn(`Dropped a message on ${topic.slice(0, 200)}: ${causeOf(error)}`));
  };
  // A slot in a sub-folder has several levels in its name.
  connection.onBytes(topics.anySlot, setSlot, true);
}
