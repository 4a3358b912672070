import { execFileSync } from "node:child_process";
import {
  chmodSync,
  existsSync,
  lstatSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, onTestFinished, test } from "vitest";
import { packBackup, unpackBackup } from "#hub/backup/archive";
import { collectBackup, PATH_SETTINGS } from "#hub/backup/collect";
import { restoreBackup } from "#hub/backup/restore";
import { saveBackup } from "#hub/backup/save";
import { readProfile } from "#shared/settings/profile";
import { settingsShape } from "#shared/settings/schema";
import { clipFile } from "./support/audio.js";
import { newCertificate } from "./support/certificate.js";
import { TestHouse } from "./support/house.js";
import { earshot, folderWith } from "./support/processes.js";

const HUB = { username: "hub", password: "a long secret" };
const SENTENCES = "[Lamp]\nturn on the living room lamp\n";
const homeIn = (folder) => ({ HOME: folder, XDG_CONFIG_HOME: "", XDG_STATE_HOME: "" });
const text = (...path) => readFileSync(join(...path), "utf8");
const modeOf = (...path) => statSync(join(...path)).mode & 0o777;
const namesIn = (folder) => readdirSync(folder, { recursive: true }).sort();

/** The profile of a folder, as on a machine of its own. */
function machine(directory, env = {}) {
  process.env.XDG_STATE_HOME = folderWith();
  return readProfile(directory, [], env, []);
}
const archiveOf = async (directory, env) => packBackup(await collectBackup(machine(directory, env)));
const restore = async (archive, directory = join(folderWith(), "new"), options = {}) =>
  restoreBackup(await unpackBackup(archive, "it"), machine(directory), options);

test("a running hub moves to another home, where its satellite and its timer carry on", async () => {
  const [oldHome, newHome, file] = [folderWith({ secret: HUB.password }), folderWith(), join(folderWith(), "b.tar.gz")];
  const { certificate, key } = newCertificate();
  const settings = `timers.enabled: true
mqtt:
  username: hub
  password-file: ${oldHome}/secret # not in git
  tls: { port: 0, certificate: ${certificate}, key: '${key}' }
`;
  const profile = folderWith({ "profile.yml": settings, "sentences.ini": SENTENCES });
  const old = (...args) =>
    earshot(["-p", profile, ...args], { ...homeIn(oldHome), EARSHOT_HTTP_PASSWORD: "hush-hush" }).finish();
  const printed = (await old("credentials", "add", "kitchen")).stdout;
  const first = await TestHouse.start(["-p", profile], homeIn(oldHome), HUB);
  await first.http("text-to-intent?act=true&siteId=kitchen", "set a pizza timer for an hour");
  const timer = await first.bus.find("earshot/timer/started");

  const saved = await old("backup", file);
  expect([saved.code, saved.lines[0].file, modeOf(file)]).toEqual([0, file, 0o600]);
  expect(saved.stderr).toMatch(/Left out the setting http.password, which EARSHOT_HTTP_PASSWORD gives/);
  expect(saved.stderr + gunzipSync(readFileSync(file))).not.toContain("hush-hush");
  expect(execFileSync("tar", ["-tzf", file], { encoding: "utf8" })).toMatch(
    /^earshot-backup.json\n.*storage\/timers.json/s,
  );
  expect(await old("restore", "--force", file)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/hub is running/),
  });
  await first.stop("SIGKILL");
  const piped = await old("backup", "-");
  for (const path of [oldHome, profile, certificate, key]) rmSync(path, { recursive: true });

  const restored = await earshot(["restore", "-"], homeIn(newHome)).finish(piped.bytes);
  expect(restored).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/EARSHOT_HTTP_PASSWORD.*download-profile/s),
  });
  expect(text(newHome, ".config/earshot/profile.yml")).toContain('"outside/mqtt.password-file/secret" # not in git');
  const second = await TestHouse.start([], homeIn(newHome), HUB);
  onTestFinished(() => second.stop());
  const [url] = await second.hub.logged(/mqtts:\S+/);
  const satellite = [
    "satellite",
    "-p",
    folderWith({ "profile.yml": printed }),
    "--broker",
    url,
    "-a",
    clipFile("lamp-on"),
  ];
  expect(await earshot(satellite).exited).toBe(0);
  expect(await second.bus.find("earshot/intent/Lamp")).toMatchObject({ site_id: "kitchen" });
  await second.http("text-to-intent?act=true&siteId=kitchen", "cancel the pizza timer");
  expect(await second.bus.find("earshot/timer/cancelled")).toEqual(timer);
});

test("folders, modes, odd names and links arrive, and what cannot is named", async () => {
  const long = `slots/${"é long name ".repeat(12)}`;
  const elsewhere = folderWith({ "shared/rooms": "attic" });
  const profile = folderWith({ "slot_programs/a/list": "#!/bin/sh", [long]: "", "key.pem": "k", ".a.1.tmp": "" });
  chmodSync(join(profile, "key.pem"), 0o600);
  symlinkSync(join(profile, "key.pem"), join(profile, "slots/inner"));
  symlinkSync(join(elsewhere, "shared"), join(profile, "outer"));
  symlinkSync(join(elsewhere, "shared"), join(elsewhere, "shared/loop"));
  symlinkSync("nowhere", join(profile, "dangling"));
  saveBackup(await archiveOf(profile), profile);
  const archive = await archiveOf(profile);
  const { profile: to } = await restore(archive);
  expect(namesIn(to)).toEqual(
    [
      "key.pem",
      "outer",
      "outer/rooms",
      "slot_programs",
      "slot_programs/a",
      "slot_programs/a/list",
      "slots",
      "slots/inner",
      long,
    ].sort(),
  );
  expect([modeOf(to, "slot_programs/a/list"), modeOf(to, "key.pem"), modeOf(to)]).toEqual([0o755, 0o600, 0o700]);
  expect([readlinkSync(join(to, "slots/inner")), lstatSync(join(to, "outer")).isDirectory()]).toEqual([
    "../key.pem",
    true,
  ]);
  expect((await unpackBackup(archive, "it")).manifest.left_out.join()).toMatch(/dangling.*a backup itself.*loop/);
});

test("each way to write a path leads to the file on the new machine", async () => {
  const away = folderWith({
    "a.wav": "a",
    "b.wav": "b",
    "w/my.onnx": "m",
    "w/melspectrogram.onnx": "",
    "w/embedding_model.onnx": "",
    stop: "s",
    model: "",
    say: "#!/bin/sh",
  });
  const profile = folderWith({ "own.wav": "o", "words.txt": "w" });
  const variable = (name) => `\${${name}}`;
  const portable = `training.custom-words-file: !env "${variable("profile_dir")}/words.txt"`;
  const lines = [
    `sounds:\n\twake: &tone ${away}/a.wav\n\tdone: *tone\n\terror: >-\n\t\t${profile}/own.wav\n\ttimer: !env "${variable("AWAY")}/b.wav"`,
    `Wake-Word.Model: ../${away.split("/").at(-1)}/w/my.onnx`,
    `intent-recognition.stop_words: ${away}/stop`,
    `speech-to-text.model: ${away}/model`,
    `text-to-speech.command: ${away}/say -v`,
    portable,
  ];
  writeFileSync(join(profile, "profile.yml"), `\ufeff${lines.join("\n").replaceAll("\n", "\r\n")}`);
  const archive = await archiveOf(profile, { AWAY: away });
  for (const folder of [away, profile]) rmSync(folder, { recursive: true });
  const { profile: to } = await restore(archive);
  const { settings } = machine(to);
  const keys = [
    "sounds.wake",
    "sounds.done",
    "sounds.error",
    "sounds.timer",
    "wake-word.model",
    "intent-recognition.stop-words-file",
  ];
  expect(keys.map((key) => text(to, settings[key])).join("")).toBe("aaobms");
  expect(existsSync(join(to, settings["wake-word.model"], "../melspectrogram.onnx"))).toBe(true);
  expect(text(to, "profile.yml")).toContain(portable);
  expect((await unpackBackup(archive, "it")).manifest.left_out.join()).toMatch(
    /variable AWAY.*say, which.*the speech model/,
  );
});

test("every setting that is a path is known as one", () => {
  const isPath = (key) => /a path|WAV file/.test(settingsShape[key].safeParse({}).error?.issues[0].message);
  const paths = Object.keys(settingsShape).filter(isPath);
  expect([paths.length > 20, paths.filter((key) => !PATH_SETTINGS.test(key))]).toEqual([true, []]);
});

test.each([".", "state/hub", "../state"])("a storage folder at %s is found again", async (storage) => {
  const root = folderWith({
    "profile/profile.yml": `storage.directory: ${storage}\nmqtt.tls.key: ${storage}/key.pem`,
    [join("profile", storage, "credentials.json")]: "c",
    [join("profile", storage, "key.pem")]: "k",
  });
  const restored = await restore(await archiveOf(join(root, "profile")));
  const { settings } = readProfile(restored.profile, [], {}, []);
  const folder = storage === "../state" ? join(process.env.XDG_STATE_HOME, "earshot") : join(restored.profile, storage);
  expect([restored.storage, settings["storage.directory"]]).toEqual([
    folder,
    storage === "../state" ? folder : storage,
  ]);
  expect([text(folder, "credentials.json"), text(restored.profile, settings["mqtt.tls.key"])]).toEqual(["c", "k"]);
});

describe("nothing is lost", async () => {
  const archive = await archiveOf(folderWith({ "sentences.ini": SENTENCES }));
  const { manifest, entries } = await unpackBackup(archive, "it");

  test("what is there is replaced only by force, and then kept aside", async () => {
    const profile = folderWith({ "sentences.ini": "mine", "slots/room": "attic" });
    await expect(restore(archive, profile)).rejects.toThrow(/already holds sentences.ini, slots.*--force/);
    const [aside] = (await restore(archive, profile, { force: true })).kept_aside;
    await restore(archive, profile, { force: true });
    expect([text(aside, "sentences.ini"), text(aside, "slots/room")]).toEqual(["mine", "attic"]);
    expect([text(profile, "sentences.ini"), existsSync(join(profile, "slots"))]).toEqual([SENTENCES, false]);
  });

  test("a storage folder that cannot be written leaves the profile as it was", async () => {
    const profile = folderWith({ "sentences.ini": "mine" });
    const present = machine(profile, { EARSHOT_STORAGE_DIRECTORY: join(folderWith({ file: "" }), "file/state") });
    await expect(restoreBackup({ manifest, entries }, present, { force: true })).rejects.toThrow(/not a folder/);
    expect([namesIn(profile), text(profile, "sentences.ini")]).toEqual([["sentences.ini"], "mine"]);
  });

  test("a backup replaces an earlier one, and no other file", () => {
    const folder = folderWith({ "notes.txt": "mine", earlier: archive });
    expect(() => saveBackup(archive, join(folder, "notes.txt"))).toThrow(/not a backup/);
    expect([text(folder, "notes.txt"), modeOf(saveBackup(archive, join(folder, "earlier")))]).toEqual(["mine", 0o600]);
  });

  const plus = (...more) => packBackup({ manifest, entries: [...entries, ...more] });
  const file = (path) => ({ kind: "file", path, mode: 0o644, content: Buffer.from("x") });
  const link = (path, target) => ({ kind: "link", path, mode: 0o777, target });
  test.each([
    ["empty", () => Buffer.alloc(0), /is empty/],
    ["text", () => Buffer.from(SENTENCES.repeat(50)), /not a backup/],
    ["another archive", () => execFileSync("tar", ["-cz", "-C", folderWith({ a: "a" }), "."]), /not a backup/],
    ["cut short", () => archive.subarray(0, -3), /cut short/],
    ["cut short before it was compressed", () => gzipSync(gunzipSync(archive).subarray(0, -1536)), /is missing/],
    ["with a changed byte", () => archive.map((byte, at) => (at === archive.length - 6 ? byte ^ 1 : byte)), /damaged/],
    ["newer", () => packBackup({ manifest: { ...manifest, version: 2 }, entries }), /newer Earshot.*version 2/],
    ["with a path upwards", () => plus(file("profile/../../x")), /leads out/],
    ["with an absolute path", () => plus(file(join(folderWith(), "x"))), /leads out/],
    ["with a link upwards", () => plus(link("profile/up", "..")), /leads out/],
    ["with a link upwards through another", () => plus(link("profile/a", "."), link("profile/b", "a/..")), /leads out/],
    ["with a file below a link", () => plus(link("profile/a", "."), file("profile/a/x")), /leads out/],
    [
      "with storage elsewhere",
      () => packBackup({ manifest: { ...manifest, storage: { path: "../x" } }, entries }),
      /leads out/,
    ],
  ])("an archive that is %s is refused", async (_, make, message) => {
    const home = folderWith();
    await expect(restore(await make(), join(home, "new"))).rejects.toThrow(message);
    expect(namesIn(home)).toEqual([]);
  });
});
