import { once } from "node:events";
import { existsSync, lstatSync, readFileSync, renameSync, symlinkSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { WebSocket } from "ws";
import { decodeWav } from "#shared/audio/decode";
import { encodeWav } from "#shared/audio/wav";
import { sound } from "./support/audio.js";
import { TestHouse } from "./support/house.js";
import { earshot, folderWith } from "./support/processes.js";

const SENTENCES = "[GetTime]\nwhat time is it\n[Paint]\npaint it $color{color}\n";
const folder = folderWith({
  "sentences.ini": SENTENCES,
  "slots/color": "# mine\nred\n",
  "profile.yml": "dialogue: { replies: { Paint: Now it is } }",
  "slot_programs/run": "#!/bin/sh",
});
const house = (await TestHouse.start(["--profile", folder])).confirmSounds();
const inProfile = (name) => readFileSync(join(folder, name), "utf8");
const json = async (...args) => (await house.http(...args)).json();
const outcome = async (...args) => {
  const response = await house.http(...args);
  return `${response.status} ${await response.text()}`;
};
afterAll(() => house.stop());

test("trying does not act, and asking to does", async () => {
  const socket = new WebSocket(`${(await house.pageUrl()).replace("http", "ws")}api/events/intent`);
  await once(socket, "open");
  expect(await json("text-to-intent", "Paint it red!")).toMatchObject({
    intent: { name: "Paint" },
    slots: { color: "red" },
    acted: false,
  });
  expect(await json("speech-to-intent", encodeWav(sound("time")))).toMatchObject({
    intent: { name: "GetTime" },
    words: { length: 4 },
  });
  expect(await json("speech-to-intent?act=true", encodeWav(sound("talk")))).toMatchObject({
    intent: { name: "" },
    acted: false,
    rejected: {},
  });
  expect(await json("text-to-intent?outputFormat=hermes", "what time is it")).toMatchObject({
    type: "intent",
    value: { intent: { intentName: "GetTime" } },
  });

  const told = once(socket, "message");
  expect(await json("text-to-intent?nohass=false&siteId=den", "paint it red")).toMatchObject({
    acted: true,
    reply: "Now it is",
  });
  await house.bus.waitFor("hermes/intent/Paint");
  expect(house.bus.json("earshot/intent/#")).toMatchObject([{ site_id: "den" }]);
  expect(JSON.parse((await told)[0])).toMatchObject({ slots: { color: "red" }, siteId: "den" });
  socket.close();
});

test("speech to text and back", async () => {
  const wav = Buffer.from(await (await house.http("text-to-speech?play=false", "What time is it?")).arrayBuffer());
  expect(await outcome("speech-to-text", wav)).toBe("200 what time is it");
  expect(await json("speech-to-text", wav, { headers: { accept: "application/json" } })).toMatchObject({
    text: "what time is it",
    tokens: { length: 4 },
  });
  expect(house.bus.on("hermes/audioServer/+/playBytes/#")).toEqual([]);
  await house.http("text-to-speech?siteId=den,hall&repeat=true", "");
  expect(
    house.bus
      .json("hermes/tts/say")
      .map(({ siteId }) => siteId)
      .sort(),
  ).toEqual(["den", "hall"]);
});

test("Rhasspy's slots, sentences and training", async () => {
  await house.http("slots", JSON.stringify({ color: ["blue", "red"], "a/b": "c" }));
  expect([await json("slots"), inProfile("slots/color")]).toEqual([
    { color: ["red", "blue"], "a/b": ["c"] },
    "# mine\nred\nblue\n",
  ]);
  await house.http("slots/color?overwrite_all=true", '["green"]');
  await house.http("sentences", JSON.stringify({ "intents/more.ini": "[Hi]\nhello (there" }), {
    headers: { "content-type": "application/json" },
  });
  expect(await outcome("train", "")).toMatch(/^400 .*more\.ini:2/);
  await house.http("sentences", JSON.stringify({ "intents/more.ini": "" }), {
    headers: { "content-type": "application/json" },
  });
  expect(await outcome("train", "")).toMatch(/^200 Training completed/);
  expect((await json("text-to-intent", "paint it green")).slots).toEqual({ color: "green" });
  expect(await json("sentences", undefined, { headers: { accept: "application/json" } })).toEqual({
    "sentences.ini": SENTENCES,
  });
  expect(await outcome("sentences")).toBe(`200 ${SENTENCES}`);
});

test("a save never overwrites a newer file, and keeps a link", async () => {
  renameSync(join(folder, "sentences.ini"), join(folder, "linked"));
  symlinkSync("linked", join(folder, "sentences.ini"));
  const versionNow = async () => (await house.http("files/sentences.ini")).headers.get("etag");
  const save = (headers) => outcome("files/sentences.ini", `${SENTENCES}paint the zorblat`, { method: "PUT", headers });
  const old = await versionNow();
  writeFileSync(join(folder, "linked"), `${SENTENCES}# newer`);
  for (const [headers, status] of [
    [{ "if-match": old }, 412],
    [{ "if-none-match": "*" }, 412],
    [{}, 428],
  ])
    expect(await save(headers)).toMatch(new RegExp(`^${status}`));
  expect(inProfile("linked")).toContain("# newer");
  expect(await save({ "if-match": await versionNow() })).toMatch(/^200 .*"word":"zorblat"/);
  expect([lstatSync(join(folder, "sentences.ini")).isSymbolicLink(), inProfile("linked")]).toEqual([
    true,
    expect.stringContaining("zorblat"),
  ]);
});

test("a pronunciation can be heard and corrected", async () => {
  const wav = await (await house.http("pronounce", '{"sounds_like":"Z AO R B L AE T"}')).arrayBuffer();
  expect(Math.max(...decodeWav(Buffer.from(wav)))).toBeGreaterThan(1000);
  expect((await json("words", '{"word":"zorblat","sounds_like":"sore bat"}')).guesses).toEqual([]);
  expect(inProfile("custom_words.txt")).toBe("zorblat S AO R B AE T\n");
});

test.each([
  "profile.yml",
  "slot_programs/run",
  "slots/..%2Fprofile.yml",
  "..%2Foutside.ini",
  "intents/a.sh",
  "slots/.hidden",
])("%s is out of reach", async (name) => {
  expect(await outcome(`files/${name}`)).toMatch(/^403/);
  expect(
    await outcome("sentences", JSON.stringify({ [decodeURIComponent(name)]: "x" }), {
      headers: { "content-type": "application/json" },
    }),
  ).toMatch(/^403/);
});

test.each([
  ["text-to-intent", "a".repeat(2 ** 20 + 1), /^413 .*limits\.json-bytes/],
  ["speech-to-text", encodeWav(sound(40)), /^413 .*longer than 38 s/],
  ["speech-to-text", "ID3 and so on, and so on", /^400 .*not WAV/],
  ["text-to-intent?siteId=a/%23", "hello", /^400 siteId/],
  ["text-to-speech", "a".repeat(2001), /^400 .*limits\.spoken-characters/],
  ["slots", "[", /^400 .*not JSON/],
  ["rooms/nowhere/say", "hello", /^404/],
])("bad input to %s is named (%#)", async (path, body, expected) =>
  expect(await outcome(path, body)).toMatch(expected),
);

test.each([
  { origin: "http://elsewhere.example" },
  { origin: "null" },
  { "sec-fetch-site": "cross-site" },
  { host: "rebound.example" },
])("a request with %j is refused", async (headers) => {
  const url = await house.pageUrl();
  const [response] = await once(request(`${url}api/feed`, { headers }).end(), "response");
  expect(response.resume().statusCode).toBe(403);
  await expect(
    once(new WebSocket(`${url.replace("http", "ws")}api/events/intent`, { headers }), "open"),
  ).rejects.toThrow("403");
});

test("the network needs a password, which all but /health then asks for", async () => {
  const { code, stderr } = await earshot(["hub", "--mqtt-port", "0", "-s", "http.bind", "0.0.0.0"]).finish();
  expect([code, stderr]).toEqual([1, expect.stringContaining("Set http.password")]);
  const guarded = await TestHouse.start(["-s", "http.password", "secret"]);
  const statusOf = async (path, authorization = "") =>
    (await fetch((await guarded.pageUrl()) + path, { headers: { authorization } })).status;
  const tries = [
    [""],
    ["api/feed"],
    ["api/rooms", "Bearer wrong"],
    ["health"],
    ["", `Basic ${btoa("me:secret")}`],
    ["api/rooms", "Bearer secret"],
  ];
  expect(await Promise.all(tries.map((each) => statusOf(...each)))).toEqual([401, 401, 401, 200, 200, 200]);
  await guarded.stop();
});

test("the first edit of the built-in profile makes a copy", async () => {
  const XDG_CONFIG_HOME = folderWith();
  const fresh = await TestHouse.start([], { XDG_CONFIG_HOME });
  await fresh.http("files/intents/own.ini", "[Own]\nmy own words", {
    method: "PUT",
    headers: { "if-none-match": "*" },
  });
  expect((await (await fresh.http("vocabulary")).json()).intents).toEqual(expect.arrayContaining(["Own", "GetTime"]));
  expect([existsSync(join(XDG_CONFIG_HOME, "earshot/intents/own.ini")), existsSync("profiles/en/intents")]).toEqual([
    true,
    false,
  ]);
  await fresh.stop();
});

test.each([
  ["nothing", undefined, undefined, 404, "not-found"],
  ["speech-to-text", "not audio at all", undefined, 400, "bad-audio"],
  ["text-to-speech", "", undefined, 400, "bad-input"],
  ["text-to-speech", "a".repeat(3000), undefined, 400, "over-limit"],
  ["text-to-intent", "a".repeat(20_000), undefined, 413, "too-large"],
  ["files/sentences.ini", "", { method: "PUT" }, 428, "version-required"],
  ["files/profile.yml", undefined, undefined, 403, "forbidden"],
  ["rooms", undefined, { headers: { origin: "http://elsewhere.example" } }, 403, "forbidden"],
])("an error of %s has a stable code (%#)", async (path, body, init, status, code) => {
  const response = await house.http(path, body, init);
  expect([response.status, response.headers.get("x-earshot-error")]).toEqual([status, code]);
});
