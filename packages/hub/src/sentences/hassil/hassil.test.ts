import { expect, test } from "vitest";
import { completeLanguages } from "#shared/language/language-files";
import { INTEGRATION_INTENTS } from "#shared/settings/integrations";
import { readProfile } from "#shared/settings/profile";
import { folderWith } from "../../../../../test/support/processes.js";
import { sentencesFor } from "../../integrations/home-assistant/house-sentences.js";
import { timerSentences } from "../../integrations/timers/sentences.js";
import { timerWording } from "../../integrations/timers/timer-skill.js";
import { trainProfile, trainSentences } from "../../profile/training.js";
import { recognizeText } from "../recognize.js";
import { readStock } from "./stock.js";

const DEFINITIONS = `
expansion_rules: { polite: "[would you]", loop: "a <loop>" }
skip_words: [please]
lists:
  anything: { wildcard: true }
  level: { range: { from: 1, to: 3, multiplier: 10 } }
  pet:
    values:
      - { in: "(cat | kitty)", out: 1, context: { eats: fish } }
      - { in: dog, out: 2, context: { eats: meat } }
      - rabbit
`;

function train(block, others = {}) {
  const files = {
    "custom_sentences/en/own.yaml": `language: en\nintents:\n  Own:\n    data:\n      - ${JSON.stringify(block)}\n`,
    "custom_sentences/en/common.yml": DEFINITIONS,
    "custom_sentences/de/other.yaml": "intents: [",
    "sentences.ini": "[Plain]\nhello there",
    ...others,
  };
  return trainSentences(profileOf(files));
}

function profileOf(files, settings = {}) {
  const all = Object.entries({ "intent-recognition.fuzzy": false, ...settings });
  return readProfile(
    folderWith(files),
    all.map(([key, value]) => ({ key, value, file: "" })),
    {},
    [],
  );
}

const trainYaml = (yaml) =>
  trainSentences(profileOf({ "custom_sentences/en/own.yaml": yaml, "sentences.ini": "[Plain]\nhello there" }));
const slotsOf = async (trained, text) => {
  const { intent, slots } = await recognizeText(trained, text);
  return intent.name ? slots : null;
};
const noticesOfOwn = ({ notices }) => notices.filter(({ file }) => file.endsWith("own.yaml"));
const WAVE = "intents:\n  Wave:\n    data:\n      - sentences: [wave]\n";

test.each([
  ["dim(s|med) the lamp[s]", {}, { "dimmed the lamps": {}, "dims the lamp": {}, "dim the lamp": null }],
  ["go (left; slowly)", {}, { "go slowly left": {}, "go left slowly": {}, "go left": null }],
  ["<polite> stop", {}, { "would you stop please": {}, "please stop": {} }],
  [
    "feed the {pet}",
    { slots: { amount: 2 } },
    { "feed the kitty": { pet: 1, amount: 2 }, "feed the rabbit": { pet: "rabbit", amount: 2 } },
  ],
  [
    "feed the {pet:who}",
    { requires_context: { eats: { value: "fish", slot: true } } },
    { "feed the cat": { who: 1, eats: "fish" }, "feed the dog": null },
  ],
  ["feed the {pet}", { excludes_context: { eats: "fish" } }, { "feed the cat": null, "feed the dog": { pet: 2 } }],
  ["greet the {@pet}", {}, { "greet the dog": {} }],
  ["heat {level} or {0..90,10:angle}", {}, { "heat two or forty": { level: 20, angle: 40 }, "heat two or five": null }],
  ["play (jazz | {anything})", {}, { "play jazz": {}, "play free jazz": { anything: "free jazz" }, play: null }],
  ["note {anything:what} down", {}, { "please note Green Tea down": { what: "Green Tea" }, "note down": null }],
  ["find {search_query}", {}, { "find old songs": { search_query: "old songs" } }],
  ["ignore {@anything}", {}, { "ignore all that": {} }],
  [
    "walk {pet}'s lead",
    {},
    { "walk kitty’s lead": { pet: 1 }, "walk rabbit's lead": { pet: "rabbit" }, "walk dog lead": null },
  ],
  ["pick the {1..31:day}(st|nd|rd|th)", {}, { "pick the 22nd": { day: 22 }, "pick the fifth": { day: 5 } }],
  ["warm to {5..30:heat}°", {}, { "warm to 21°": { heat: 21 }, "warm to nine degrees": { heat: 9 } }],
  ["stop the bell", {}, { "please can you stop please the bell for me": {}, "stop can you the bell": null }],
  ["feed [{pet}]", { requires_context: { eats: null } }, { "feed dog": { pet: 2 }, "feed rabbit": null, feed: null }],
  [
    "pour {dose}",
    { lists: { dose: { values: [{ in: "{level} drops", out: "drops" }, "a; splash"] } } },
    { "pour two drops": { dose: "drops", level: 20 }, "pour a splash": { dose: "a; splash" } },
  ],
  ["<what_is> pollen count", {}, { "what's the pollen count": {}, "tell me our pollen count": {} }],
  ["glow at <brightness>", {}, { "glow at 40%": { brightness: 40 }, "glow at six percent": { brightness: 6 } }],
  [
    "nap <timer_duration>",
    {},
    { "nap half an hour": { minutes: 30 }, "nap 1 hour and 5 minutes": { hours: 1, minutes: 5 } },
  ],
  ["<turn> around", { expansion_rules: { turn: "spin" } }, { "spin around": {}, "switch around": null }],
])("%s %j", async (sentence, more, expected) => {
  const trained = await train({ sentences: [sentence], ...more });
  for (const [text, slots] of Object.entries(expected)) {
    const intent = await recognizeText(trained, text);
    expect([text, intent.intent.name ? intent.slots : null]).toEqual([text, slots]);
  }
});

test.each([
  ["open <stock_rule>", "no rule <stock_rule>"],
  ["open {unknown}", "no list {unknown}"],
  ["<loop>", "contains itself"],
  ["bump <name>", "{name} is empty without Home Assistant"],
])("%s is skipped with a notice, and the rest is kept", async (sentence, cause) => {
  const trained = await train({ sentences: [sentence, "good night"] });
  expect(noticesOfOwn(trained)).toMatchObject([{ line: 5, cause: expect.stringContaining(cause) }]);
  expect([...trained.graph.starts.keys()]).toEqual(["Plain", "Own"]);
});

test.each([
  [{ sentences: ["open (the door"] }, /own\.yaml:5: .*never closed/],
  [{ sentences: [{ say: "hello" }] }, /own\.yaml:5: a sentence must be text/],
  [{ slots: { amount: 2 } }, /own\.yaml:5: this item of "Own" has no sentences/],
  [{ sentences: ["{n}"], lists: { n: { range: { from: "few", to: 3 } } } }, /own\.yaml:5: "from" must be a number/],
])("%j is a fault", (block, message) => expect(train(block)).rejects.toThrow(message));

test("tabs may indent a whole file, but not a line among spaces", async () => {
  const tabbed = "intents:\n\tTab:\n\t\tdata:\n\t\t\t- sentences: [good day]\n\t\t\t  slots:\n\t\t\t\tamount: 2\n";
  const trainWith = (yaml) => train({ sentences: ["hello"] }, { "custom_sentences/en/tab.yaml": yaml });
  expect((await recognizeText(await trainWith(tabbed), "good day")).slots).toEqual({ amount: 2 });
  const mixed = tabbed.replaceAll("\t", "    ").replace(/ +amount/, "\tamount");
  await expect(trainWith(mixed)).rejects.toThrow(/tab\.yaml:6: a tab among/);
});

test.each([
  ["data:\n  - sentences: [wave]\n", 1, /"data" has no effect.*under an intent's name/],
  ["Wave:\n  data: []\n", 1, /"Wave" has no effect.*under "intents:"/],
  ["- wave\n", 1, /has no keys/],
  [`${WAVE}expansion_rule: {}`, 5, /Did you mean "expansion_rules"/],
  [`${WAVE}    slots: { hand: left }`, 5, /"slots" has no effect.*in an item of an intent's "data:"/],
  [`${WAVE}        response: done`, 5, /"response" has no effect.*dialogue.replies/],
  [`${WAVE}        sentences: [beckon]`, 4, /line 5 has the same key/],
  [`${WAVE}        slots:\n          power: on`, 6, /on without quotes means true/],
  [`${WAVE}        requires_context: { area: Attic }`, 4, /skipped: its context names an area/],
  [`${WAVE}lists:\n  hand: { values: [left] }`, 6, /no sentence uses the list \{hand\}/],
  [`${WAVE}---\nintents: {}`, 6, /what follows "---"/],
  [`${WAVE}language: de`, 5, /is in "de"/],
])("what has no effect in %j gets a notice", async (yaml, line, message) => {
  const { notices } = await trainYaml(yaml);
  expect(notices.map((each) => [each.line, `${each.cause} ${each.fix}`])).toEqual([
    [line, expect.stringMatching(message)],
  ]);
});

test("a rule that another file replaces gets a notice", async () => {
  const trained = await train(
    { sentences: ["<polite> go"] },
    { "custom_sentences/en/z.yaml": "expansion_rules:\n  polite: do" },
  );
  expect(await slotsOf(trained, "do go")).toEqual({});
  expect(trained.notices).toContainEqual(
    expect.objectContaining({ line: 2, cause: expect.stringMatching(/"polite" has no effect.*z\.yaml:2/) }),
  );
});

test.each([
  [`"Old “Blue”, Eyes"`, "Old “Blue”, Eyes"],
  ["“Old Blue: Eyes”", "Old Blue: Eyes"],
  [`"Old Blue Eyes”`, "Old Blue Eyes"],
  ["‘Old Blue Eyes’ # sings", "Old Blue Eyes"],
  ["“Old Blue” Eyes", "“Old Blue” Eyes"],
])("typographic quotes around a value delimit it, and within it are text: %s", async (written, song) => {
  const sentences = "intents:\n  Hum:\n    data:\n      - sentences: [“[do] hum {song}”, ”sing, {song}”]\n";
  const trained = await trainYaml(`${sentences}lists:\n  song:\n    values:\n      - ${written}\n`);
  expect(await slotsOf(trained, "hum old blue eyes")).toEqual({ song });
  expect(await slotsOf(trained, "sing old blue eyes")).toEqual({ song });
});

test("an unclosed quote and a flood of aliases are faults", async () => {
  const unclosed = 'intents:\n  A:\n    data:\n      - sentences:\n        - "wave\n        - "beckon"\n';
  await expect(trainYaml(unclosed)).rejects.toThrow(/own\.yaml:6: not valid YAML/);
  const flood = Array.from({ length: 40 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`).join("\n");
  await expect(trainYaml(`a0: &a0 x\n${flood}`)).rejects.toThrow(/aliases make it too large/);
});

test("a list extends the stock list of its name, and words such as on are text in it", async () => {
  const trained = await trainYaml(
    `${WAVE.replace("[wave]", '"paint {color}"')}lists:\n  color:\n    values: [on, { in: red, out: crimson }]`,
  );
  const colors = await Promise.all(["on", "red", "green"].map((said) => slotsOf(trained, `paint ${said}`)));
  expect(colors).toEqual([{ color: "on" }, { color: "crimson" }, { color: "green" }]);
});

test.each([
  ["en", "ping <name> in <area>", "ping my Oven in the Attic"],
  ["en", "ping {name}'s light in {area}", "ping oven's light in attic"],
  ["fr", "<allume> <le>{name} <dans> [<le>]{area}", "allumer l'Oven dans l'Attic"],
  ["de", "<schalten> <name> <area> <an>", "schalt den Oven im Attic ein"],
  ["es", "<enciende> <name> <area>", "encender el Oven del Attic"],
  ["it", "<turn_on> <the>{name} <area>", "accendi l'Oven nell'Attic"],
  ["nl", "<change> <name_area> aan", "zet de Oven op de Attic aan"],
  ["pl", "włącz <name> w <area>", "włącz Oven w Attic"],
])("in %s, %s takes the names of the house", async (code, sentence, text) => {
  const profile = profileOf(
    { [`custom_sentences/${code}/own.yaml`]: `intents: { Ping: { data: [{ sentences: ["${sentence}"] }] } }` },
    { "language.code": code, "home-assistant.sentences": false },
  );
  const oven = { id: "switch.oven", domain: "switch", names: ["Oven"], features: [] };
  const { set } = sentencesFor(
    { entities: [oven], areas: [{ id: "attic", names: ["Attic"] }], floors: [] },
    profile.settings,
  );
  const trained = await trainSentences(profile, { additions: { sets: [set], slots: new Map() } });
  expect(await slotsOf(trained, text)).toEqual({ name: "Oven", domain: "switch", area: "Attic" });
});

test.each(completeLanguages())("every stock rule and list in %s can be used", async (code) => {
  const { rules, lists } = readStock(code);
  const listed = [...lists].filter(([, list]) => !list.wildcard).map(([name]) => `{${name}}`);
  const sentences = [...[...rules.keys()].map((name) => `<${name}>`), ...listed];
  const house = { values: ["piano"] };
  const yaml = JSON.stringify({
    intents: { All: { data: [{ sentences }] } },
    lists: { name: house, area: house, floor: house },
  });
  const { notices } = await trainSentences(profileOf({ "custom_sentences/own.yaml": yaml }, { "language.code": code }));
  expect(notices.map(({ cause }) => cause)).toEqual([]);
});

test.each(completeLanguages())(
  "the intents that settings may name are those of the timers, and those for Home Assistant in %s",
  async (code) => {
    const trained = await trainSentences(profileOf({ "sentences.ini": "[Plain]\npiano" }));
    const sets = [
      timerSentences(timerWording(trained), trained.profile.settings),
      sentencesFor({ entities: [], areas: [], floors: [] }, profileOf({}, { "language.code": code }).settings).set,
    ];
    expect(sets.flatMap(({ intents }) => [...intents.keys()])).toEqual(INTEGRATION_INTENTS);
  },
);

test("a threshold may name a Hass intent only if something defines it", async () => {
  const files = {
    "custom_sentences/en/own.yaml": `${WAVE}  HassBroadcast: { data: [{ sentences: ["say {message}"] }] }`,
  };
  const guard = (name) => trainProfile(profileOf(files, { "speech-to-text.intent-thresholds": { [name]: 0.9 } }));
  await expect(guard("HassUnlock")).rejects.toThrow(/no intent "HassUnlock"/);
  for (const name of ["HassTurnOff", "HassBroadcast"]) await expect(guard(name)).resolves.toHaveProperty("grammar");
});
