// Random profiles must mean the same to Earshot and to rhasspy-nlu, but for what docs/rhasspy.md lists.
import fc from "fast-check";
import { expect, test } from "vitest";
import { trainSentences } from "#hub/profile/training";
import { examplesOf } from "#hub/sentences/examples";
import { recognizeText } from "#hub/sentences/recognize";
import { readProfile } from "#shared/settings/profile";
import { askPeer, hasPeers } from "./support/peers.js";
import { folderWith } from "./support/processes.js";

const PROFILES = 30;
const WORDS = ["red", "green", "Lamp", "fan", "door", "open", "café", "don't", "up", "TV", "the", "slowly"];
const OUTPUTS = ["x", "light.desk_1", "Dr.", "a:b", "#f00", "."];

const chances = fc.sample(fc.noBias(fc.nat(9999)), { seed: 15, numRuns: 50_021 });
let drawn = 0;
const random = (): number => chances[drawn++ % chances.length] / 10_000;
const pick = <T>(items: T[]): T => items[Math.floor(random() * items.length)];
const oneOf = (...makers: (() => string)[]): string => pick(makers)();
const some = (most: number, make: () => string): string[] =>
  Array.from({ length: 1 + Math.floor(random() * most) }, make);

/** Tags are never put within tags or replacements, where Rhasspy loses their words. */
interface Scope {
  depth: number;
  plain: string[];
  tagged?: string[];
}

const word = (): string => pick(WORDS);
const phrase = (scope: Scope): string => some(3, () => item(scope)).join(pick([" ", " ", "  "]));
const choices = (scope: Scope): string => some(3, () => phrase(scope)).join(pick([" | ", "|"]));

function item({ depth, plain, tagged }: Scope): string {
  const inner = { depth: depth - 1, plain, tagged };
  const untagged = { ...inner, tagged: undefined };
  const tag = (): string => `${pick(["", " "])}{${pick(["a", "b", "room name", "unit.kind"])}`;
  const leaves = [
    word,
    word,
    word,
    () => `${word()}:${pick([...OUTPUTS, ""])}`,
    () => `${word()} :${pick(OUTPUTS)}`,
    () => `${word()}!${pick(["upper", "lower", "lower!upper"])}`,
    () => `${word()}:${pick(["7!int", "0.5!float"])}`,
    () => pick([...plain, ...(tagged ?? []), word()]),
  ];
  const groups = [
    () => `(${choices(inner)})`,
    () => `[${choices(inner)}]`,
    () => `(${choices(untagged)}):${pick([...OUTPUTS, "(two words)"])} ${word()}`,
    () => `(${word()} ${word()})!upper ${word()}`,
  ];
  const tags = [
    () => `(${choices(untagged)})${tag()}}`,
    () => `(${choices(untagged)})${tag()}:${pick([...OUTPUTS, "two words", "(two words)", "", "30!int"])}}`,
    () => `${pick([word(), ...plain])}${tag()}}`,
    () => `(${word()} | ${word()} ${word()})${tag()}!upper}`,
  ];
  return oneOf(...leaves, ...(depth > 0 ? groups : []), ...(depth > 0 && tagged ? tags : []));
}

function randomProfile(): Record<string, string> {
  const simple = { depth: 1, plain: [] };
  const slots = ["$room", "$house/things", "$things,lamp", "$say,red,fan", "(2..23)", "(-3..-2)", "12", "(42)"];
  const own = { depth: 2, plain: [...slots, "<plain>", "<Lender.lent>", "<common>"], tagged: ["<with tags>"] };
  const comment = (): string => pick(["", "# (a note", "; [Old]", "  # indented"]);
  const rule = (name: string, scope: Scope): string =>
    oneOf(
      () => `${name} = ${choices(scope)}`,
      () => `${name}=(${phrase(scope)} |\n${comment()}\n    ${phrase(scope)})`,
      () => `${name} =\n\t${phrase(scope)}\n\t| ${phrase(scope)}`,
    );
  const sentence = (): string =>
    oneOf(
      () => phrase(own),
      () => `${word()}:(two words) ${phrase(own)}`,
      () => choices({ ...own, depth: 1 }),
    ).replace(/^\[/, "\\[");
  const section = (name: string): string =>
    [
      `[${name}]${pick(["", "", " # a note", " ; a note"])}`,
      ...some(2, () => rule("plain", { depth: 1, plain: slots })),
      ...some(2, sentence),
      comment(),
      rule("with tags", { depth: 1, plain: ["<plain>"], tagged: [] }),
      "unused = <missing> $missing",
      sentence(),
    ].join("\n");
  const values = (): string => `${some(3, () => phrase(simple)).join("\n\n")}\n`;
  return {
    "sentences.ini": [
      `[DEFAULT]\n${rule("common", simple)}`,
      section("First"),
      section("de.house:Second one"),
      `[Lender]\ninner = ${choices(simple)}\nlent = ${word()} <inner>\n`,
    ].join("\n\n"),
    "intents/more.ini": section(pick(["First", "Third"])),
    "slots/room": values(),
    "slots/house/things": `${values()}${word()} <Lender.inner>`,
    "slots/things": values(),
    "slots/things,lamp": values(),
    "slots/say": values(),
    "slot_programs/say": '#!/bin/sh\nprintf "%s\\n" "$@"',
    "slot_programs/rhasspy/number": '#!/bin/sh\nseq -- "$1" "$3" "$2"',
  };
}

/** A sentence with one word dropped, added or changed. It is most often outside the grammar. */
function nearMiss(sentence: string): string {
  const words = sentence.split(" ");
  return words
    .toSpliced(Math.floor(random() * words.length), ...pick<[number, ...string[]]>([[1], [0, word()], [1, word()]]))
    .join(" ");
}

test.skipIf(!hasPeers)("random profiles give the intents, texts and slots that rhasspy-nlu gives", async () => {
  const profiles = [];
  while (profiles.length < PROFILES) {
    const files = randomProfile();
    const folder = folderWith(files);
    const trained = await trainSentences(readProfile(folder, [], { EARSHOT_INTENT_RECOGNITION_FUZZY: "false" }, []));
    const sentences = [];
    for await (const { raw_text } of examplesOf(trained, random))
      if (sentences.push(raw_text, nearMiss(raw_text)) >= 30) break;
    profiles.push({ files, folder, trained, sentences });
  }
  const questions = profiles.map(({ folder, sentences }) => ({ folder, sentences }));
  const answers = await askPeer<Record<string, { entities: unknown[][] }[]>[]>("rhasspy_intents.py", questions);
  const withValues = (entities: unknown[][]): unknown[][] => entities.filter(([, value]) => value !== "");
  const counts = { inside: 0, outside: 0 };
  for (const [index, { files, trained }] of profiles.entries()) {
    for (const [said, meanings] of Object.entries(answers[index])) {
      const { intent, text, entities } = await recognizeText(trained, said);
      const context = `"${said}" in ${Object.entries(files).flat().join("\n")}`;
      counts[meanings.length > 0 ? "inside" : "outside"]++;
      if (meanings.length === 0) expect(intent.name, context).toBe("");
      else
        expect(
          meanings.map((each) => ({ ...each, entities: withValues(each.entities) })),
          context,
        ).toContainEqual({
          intent: intent.name,
          text,
          entities: withValues(entities.map(({ entity, value }) => [entity, value])),
        });
    }
  }
  expect(counts.inside).toBeGreaterThan(20 * PROFILES);
  expect(counts.outside).toBeGreaterThan(5 * PROFILES);
});
