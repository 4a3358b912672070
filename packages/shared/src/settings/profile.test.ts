import { readFileSync } from "node:fs";
import { machine } from "node:os";
import { basename, join } from "node:path";
import { describe, expect, test } from "vitest";
import { folderWith } from "../../../../test/support/processes.js";
import { describeFault } from "../base/errors.js";
import { packageFile } from "../base/package-file.js";
import { BUILT_IN_PROFILE, findProfileDirectory, readProfile } from "./profile.js";
import { settingsShape } from "./schema.js";

function read(yaml, flags = [], env = {}) {
  const faults = [];
  return { ...readProfile(folderWith({ "profile.yml": yaml }), flags, env, faults), faults };
}

test("a flag wins over a variable, which wins over the file", () => {
  const yaml = "satellite:\n  site: file\n  room: file\nmqtt:\n  port: 1";
  const env = { EARSHOT_SATELLITE_SITE: "variable", EARSHOT_SATELLITE_ROOM: "variable" };
  const { settings } = read(yaml, [{ key: "satellite.site", value: "flag", file: "--site" }], env);
  expect(settings).toMatchObject({ "satellite.site": "flag", "satellite.room": "variable", "mqtt.port": 1 });
});

test("off means false, and tabs indent", () => {
  expect(read("training:\n\treplace-numbers: off").settings["training.replace-numbers"]).toBe(false);
});

test("each wrong setting is reported with its line and a fix", () => {
  expect(read("mqtt:\n  prot: 1883\n  port: many\nsatellite:\n  site: a/b").faults).toMatchObject([
    { line: 2, fix: expect.stringContaining('"mqtt.port"') },
    { line: 3, cause: expect.stringContaining("whole number") },
    { line: 5, cause: expect.stringContaining("/ + #") },
  ]);
  expect(read("a: b\n  c: d").faults).toMatchObject([{ line: 2, cause: expect.stringContaining("not valid YAML") }]);
});

test("the user's own profile is found, or else the built-in one", () => {
  const home = folderWith({ "earshot/sentences.ini": "" });
  expect(findProfileDirectory(undefined, { XDG_CONFIG_HOME: home })).toBe(join(home, "earshot"));
  expect(findProfileDirectory(undefined, { XDG_CONFIG_HOME: folderWith() })).toBe(BUILT_IN_PROFILE);
  expect(() => findProfileDirectory(join(home, "missing"), {})).toThrow("is not a folder");
});

test("the manual lists every setting", () => {
  const manual = readFileSync(packageFile("docs/settings.md"), "utf8");
  expect(Object.keys(settingsShape).filter((key) => !manual.includes(`\`${key}\``))).toEqual([]);
});

const THRESHOLDS = "speech-to-text.intent-thresholds";
const readFolder = (files) => readProfile(folderWith(files), [], {}, []);

describe("a setting that is given twice", () => {
  test.each([
    `${THRESHOLDS}: { Door: 0.9 }\nspeech-to-text:\n  intent-thresholds:\n    Lamp: 0.2`,
    `${THRESHOLDS}.Door: 0.9\nSpeech_To_Text:\n  intent_thresholds.Lamp: 0.2`,
    "speech-to-text:\n  intent-thresholds: { Door: 0.9 }\nspeech-to-text:\n  intent-thresholds: { Lamp: 0.2 }",
    `${THRESHOLDS}: { Door: 0.9 }\n---\n${THRESHOLDS}: { Lamp: 0.2, Door: 0.90 }\n${THRESHOLDS}: {}`,
  ])("keeps the entries of both maps (%#)", (yaml) => {
    const { settings, faults, notices } = read(yaml);
    expect([settings[THRESHOLDS], faults, notices]).toEqual([{ Door: 0.9, Lamp: 0.2 }, [], []]);
  });

  test.each([
    [`${THRESHOLDS}.Door: 0.9\n\n${THRESHOLDS}: { Door: 0.4 }`, THRESHOLDS, { Door: 0.9 }],
    ["speech-to-text.threshold: 0.6\nspeech-to-text:\n  threshold: 0.8", "speech-to-text.threshold", 0.8],
    [
      "home-assistant.allow-unlocking: no\n---\nhome_assistant.allow_unlocking: yes",
      "home-assistant.allow-unlocking",
      false,
    ],
    ["mqtt.port: 1\nMQTT:\n  Port: 2", "mqtt.port", 2],
    ["timers.names: [tea]\ntimers:\n  names: egg", "timers.names", ["tea", "egg"]],
    ["http.password: first-secret\nhttp:\n  password: last-secret", "http.password", "last-secret"],
  ])("with two values names both lines (%#)", (yaml, key, value) => {
    const { settings, faults, notices } = read(yaml);
    expect([settings[key], faults]).toEqual([value, []]);
    expect(notices).toMatchObject([{ cause: expect.stringContaining("on line 1 and on line 3") }]);
    expect(JSON.stringify(notices)).not.toContain("-secret");
  });

  test("as a secret and as its file is reported", () => {
    const { settings, notices } = readFolder({ "profile.yml": "http.password: a\nhttp.password-file: b", b: "c" });
    expect([settings["http.password"], notices]).toMatchObject(["c", [{ line: 2 }]]);
  });

  test("in the file and in a flag keeps the thresholds that the flag does not name", () => {
    const flagged = (value) =>
      read(`${THRESHOLDS}: { Door: 0.9, Lamp: 0.6 }`, [{ key: THRESHOLDS, value, file: "-s" }]).settings[THRESHOLDS];
    expect([flagged('{"Lamp":0.1}'), flagged("{}")]).toEqual([{ Door: 0.9, Lamp: 0.1 }, {}]);
  });
});

test.each([
  ["a Markdown fence", "```yaml\nsatellite.room: Hall\n```\n", { "satellite.room": "Hall" }],
  ["JSON, then YAML", '{"mqtt":{"port":1}}\nmqtt:\n  bind: b', { "mqtt.port": 1, "mqtt.bind": "b" }],
  ["YAML around JSON", 'mqtt.bind: b\n{\n  "mqtt": {"port": 1}\n}\nhttp.port: 2', { "mqtt.port": 1, "http.port": 2 }],
  ["curled quotes as text", 'satellite.room: "The “den”" # it’s small', { "satellite.room": "The “den”" }],
  ["a curled apostrophe as text", "satellite.room: 'Jo’s den'", { "satellite.room": "Jo’s den" }],
  [
    "curled delimiters",
    "timers.names: [“a, b”, ‘Jo’s’, “the “c”, too”]",
    { "timers.names": ["a, b", "Jo’s", "the “c”, too"] },
  ],
  ["one curled delimiter", 'satellite.room: "a: b”\nmqtt.bind: “c"', { "satellite.room": "a: b", "mqtt.bind": "c" }],
  ["curled quotes in a command", "audio.play-command: play “a b”", { "audio.play-command": 'play "a b"' }],
  [
    "names in capitals",
    "speech-to-text.engine: Sphinx\nlog.format: JSON",
    { "speech-to-text.engine": "sphinx", "log.format": "json" },
  ],
  ["a list without brackets", "timers.names: tea, boiled egg", { "timers.names": ["tea", "boiled egg"] }],
  ["a pause in a wake word", "wake-word.phrase: Okay, house", { "wake-word.phrase": ["Okay, house"] }],
  ["nulls and empty sections", "mqtt:\n  # port: 1\nhttp.password: null", { "mqtt.port": 1883 }],
])("%s: the meaning is plain", (_, yaml, settings) => {
  expect(read(yaml)).toMatchObject({ settings, faults: [], notices: [] });
});

test("a comma parts two wake words, with a notice", () => {
  expect(read("wake-word.phrase: hey, house, smart mirror")).toMatchObject({
    settings: { "wake-word.phrase": ["hey, house", "smart mirror"] },
    notices: [{ line: 1, cause: expect.stringContaining("2 phrases") }],
  });
});

test.each([
  ["wake-word: mirror", 1, '"wake-word.phrase: mirror"'],
  ["timers: false", 1, '"timers.enabled: false"'],
  ["wake-word:\nphrase: mirror", 2, '"wake-word.phrase"'],
  ["mqtt:\n  port:1884", 1, "space after the colon"],
  ["dialogue.replies:\n  Date: {date}", 2, 'quotes: "{date}"'],
  ["dialogue.replies:\n  Date: {date} it is", 2, "double quotes"],
  ["mqtt:\n  port: 1\n\tbind: b", 3, "tab"],
  ['{"mqtt":{"port":1}}\n\naudio.devise: b', 3, '"audio.device"'],
  [`${THRESHOLDS}:\n  Lamp: 0.5\n  Door:`, 3, "Door has no value"],
  ["text-to-speech:\n  espeak:\n    voyce: en", 3, '"text-to-speech.espeak.voice"'],
])("%j is refused with its cure", (yaml, line, hint) => {
  const { faults } = read(yaml);
  expect([faults.map((fault) => fault.line), describeFault(faults[0])]).toEqual([
    [line],
    expect.stringContaining(hint),
  ]);
});

test.each([
  ["http.password: #1 secret", "has no value"],
  ["http.pasword:", '"http.password"'],
  ["http.password: 0123", "read as a number"],
  [`http.password: !env "\${UNSET}"`, "not filled in"],
  ["mqtt.port: 1884\nmqtt.broker: other", "no effect while mqtt.broker is set"],
  ["wyoming.port: 1", "unless wyoming.enabled is true"],
  ["home-assistant.token: abc", "without home-assistant.url"],
  ["wake-word.phrase-sensitivities: { Computer: 0.2 }", 'Did you mean "computer"'],
])("%j loads with a notice", (yaml, hint) => {
  const { faults, notices } = read(yaml);
  expect([faults, notices.map(describeFault)]).toEqual([[], [expect.stringContaining(hint)]]);
  expect(notices[0].line).toBe(1);
});

test("a mistyped variable gets a notice", () => {
  expect(read("", [], { EARSHOT_HTTP_PASWORD: "a", EARSHOT_OTHER: "b" }).notices).toMatchObject([
    { file: "EARSHOT_HTTP_PASWORD" },
  ]);
});

test.each(["profile.yaml", "Profile.yml", "profile.yml.txt"])("%s is read if it is alone and sound", (name) => {
  const outcome = (files) => {
    const faults = [];
    const { settings, notices } = readProfile(folderWith(files), [], {}, faults);
    return [settings["mqtt.port"], faults, notices.map(({ file }) => basename(file))];
  };
  expect(outcome({ [name]: "mqtt.port: 1" })).toEqual([1, [], [name]]);
  expect(outcome({ [name]: "mqtt.port: 1", "profile.yml": "mqtt.port: 2" })).toEqual([2, [], [name]]);
  expect(outcome({ [name]: "mqtt.port: 1\nwrong: 1" })).toEqual([1883, [], [name, name]]);
});

test("Rhasspy's profile.json gives the language, and a notice for the rest", () => {
  const json = '{"language": "fr", "wake": {"system": "snowboy"}}';
  expect(readFolder({ "profile.json": json })).toMatchObject({
    settings: { "language.code": "fr" },
    notices: [{ cause: expect.stringContaining("(wake)") }],
  });
  expect(readFolder({ "profile.json": json, "profile.yml": "language.code: en" }).settings["language.code"]).toBe("en");
  const named = join(folderWith({ "fr/profile.json": "{ // nothing\n}" }), "fr");
  expect(readProfile(named, [], {}, []).settings["language.code"]).toBe("fr");
});

test("voice2json's keys for this kind of machine count, and all that Earshot lacks get one notice", () => {
  const yaml = `speech-to-text: { scorer: a, alphabet: b, kaldi: { model-type: "" } }
training.large-files: [c]
intent-recognition.skip_unknown: true
audio.device: usual
platform:
  - { machine: [${machine()}], settings: { audio: { device: ours } } }
  - { machine: [other], settings: { audio: { device: theirs } } }`;
  expect(read(yaml, [{ key: "training.word-casing", value: "lower", file: "-s" }])).toMatchObject({
    settings: { "audio.device": "ours" },
    faults: [],
    notices: [{ cause: expect.stringMatching(/scorer.*large-files.*word-casing/) }],
  });
});

test("the folder acoustic_model is used for a language that has no bundled model", () => {
  const model = (code) =>
    readFolder({ "profile.yml": `language.code: ${code}`, "acoustic_model/mdef": "" }).settings[
      "speech-to-text.acoustic-model"
    ];
  expect([model("de"), model("en-us")]).toEqual([expect.stringMatching(/acoustic_model$/), undefined]);
});

test.each(["en", "fr"])("the %s samples turn the timers on only until their SetTimer is replaced", (language) => {
  const [yaml, samples] = ["profile.yml", "sentences.ini"].map((name) =>
    readFileSync(packageFile(`profiles/${language}/${name}`), "utf8"),
  );
  const outcome = (sentences, more = "") => {
    const { settings, notices } = readFolder({ "profile.yml": yaml + more, "sentences.ini": sentences });
    return [settings["timers.enabled"], ...notices];
  };
  expect(outcome(`${samples}\n[Mine]\nmine`)).toEqual([true]);
  expect(outcome("[SetTimer]\ncount down")).toEqual([undefined]);
  expect(outcome(samples, "timers:\n  enabled: false")).toEqual([false]);
});
