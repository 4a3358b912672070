import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { credentialsFile, fitsHash } from "#hub/broker/credentials";
import { packageFile } from "#shared/base/package-file";
import { findProgram } from "#shared/base/program";
import { readProfile } from "#shared/settings/profile";
import { clipFile, sound } from "./support/audio.js";
import { newCertificate } from "./support/certificate.js";
import { TestHouse } from "./support/house.js";
import { Observer } from "./support/observer.js";
import { earshot, folderWith, freePort, Program, startMosquitto } from "./support/processes.js";

const { certificate, key } = newCertificate();
const SECRET = "s3cret: #pass";
const HUB = { username: "hub", password: SECRET };
const settingsOf = (more) => ({
  "profile.yml": JSON.stringify({
    "mqtt.username": "hub",
    "mqtt.password-file": "secret",
    "storage.directory": ".",
    ...more,
  }),
  secret: `\ufeff${SECRET}\r\n`,
  "sentences.ini": "[Lamp]\nturn on the living room lamp\n",
});

/** Runs a satellite with what `credentials add` has printed as its profile. */
const speak = (printed, url) =>
  earshot(["satellite", "-p", folderWith({ "profile.yml": printed }), "--broker", url, "-a", clipFile("lamp-on")]);

describe("the embedded broker", async () => {
  const folder = folderWith(
    settingsOf({ "mqtt.tls": { certificate, key, port: 0 }, "http.password-file": "secret", "log.format": "json" }),
  );
  const credentials = (...args) => earshot(["-p", folder, "credentials", ...args]).finish();
  const printed = (await credentials("add", "kitchen")).stdout;
  const kitchen = { username: "kitchen", password: JSON.parse(printed).mqtt.password };
  const house = await TestHouse.start(["-p", folder, "--debug"], {}, HUB);
  const [tlsUrl] = await house.hub.logged(/mqtts:[^"]+/);
  afterAll(() => house.stop());

  test("a satellite works over TLS with the profile that was printed for it", async () => {
    expect(await speak(printed, tlsUrl).exited).toBe(0);
    expect(await house.bus.find("earshot/intent/Lamp")).toMatchObject({ site_id: "kitchen" });
  });

  test("a satellite works with the commented profile, and either form takes more lines", async () => {
    const { stdout } = await credentials("add", "l’entrée: 1", "--yaml");
    expect(stdout).toMatch(/^# .*\nsatellite:\n/s);
    for (const text of [printed, stdout]) {
      const faults = [];
      const { settings } = readProfile(folderWith({ "profile.yml": `${text}audio:\n  device: usb\n` }), [], {}, faults);
      expect([faults, settings["audio.device"]]).toEqual([[], "usb"]);
    }
    expect(await speak(stdout, tlsUrl).exited).toBe(0);
    expect(house.bus.json("earshot/intent/Lamp").at(-1)).toMatchObject({ site_id: "l’entrée: 1" });
  });

  test("a satellite gives its password to no broker with another certificate", async () => {
    const other = JSON.parse(printed);
    other.mqtt.tls.ca = newCertificate().certificate;
    const satellite = speak(JSON.stringify(other), tlsUrl);
    await satellite.logged(/certificate.*mqtt\.tls\.ca/);
    expect(await satellite.stop()).toBe(0);
  });

  test.each([{}, { ...kitchen, password: SECRET }, { ...kitchen, username: "hall" }, { ...kitchen, username: "hub" }])(
    "a wrong login is refused (%#)",
    (login) => expect(Observer.connect(house.url, "#", login)).rejects.toThrow("Not authorized"),
  );

  test("a satellite learns nothing of another room", async () => {
    const spy = await Observer.connect(house.url, "#", kitchen);
    await house.command("bedroom", sound("lamp"));
    await house.bus.client.publishAsync("hermes/tts/sayFinished", '{"siteId":"kitchen"}', { qos: 1 });
    await spy.waitFor("hermes/tts/sayFinished");
    expect(spy.seen.filter(({ topic, payload }) => !`${topic}${payload}`.includes("kitchen"))).toMatchObject([
      { topic: "earshot/hub/status" },
    ]);
    spy.close();
  });

  test.each([
    ["earshot/intent/Unlock", { siteId: "kitchen" }],
    ["hermes/intent/Unlock", { siteId: "kitchen" }],
    ["earshot/site/kitchen/event", { event_type: "Unlock" }],
    ["hermes/nlu/query", { siteId: "kitchen", input: "unlock" }],
    ["hermes/hotword/computer/detected", { siteId: "hall" }],
    ["hermes/hotword/computer/detected", {}],
    ["hermes/hotword/computer/detected", { siteId: "kitchen", customEntities: { name: "door" } }],
    ["hermes/dialogueManager/startSession", { siteId: "hall", init: { type: "action" } }],
    ["hermes/audioServer/hall/audioFrame", {}],
    ["earshot/site/hall/listen", {}],
    ["earshot/slots/room/set", []],
  ])("a satellite cannot publish on %s, not even as its will (%#)", async (topic, message) => {
    house.bus.seen.length = 0;
    const payload = JSON.stringify(message);
    const { client } = await Observer.connect(house.url, "none", { ...kitchen, will: { topic, payload } });
    await new Promise((resolve) => client.publish(topic, payload).once("close", resolve));
    await house.bus.publish("after", "");
    await house.bus.waitFor("after");
    expect(house.bus.on(topic)).toEqual([]);
  });

  test("a satellite cannot throw another client out by taking its id", async () => {
    const spy = await Observer.connect(house.url, "none", { ...kitchen, clientId: house.bus.client.options.clientId });
    await house.bus.client.publishAsync("still-here", "", { qos: 1 });
    expect([spy.client.connected, house.bus.client.connected]).toEqual([true, true]);
    spy.close();
  });

  test("a damaged file of credentials is left alone, and those in use go on working", async () => {
    const file = join(folder, "credentials.json");
    const whole = readFileSync(file);
    writeFileSync(file, whole.subarray(0, 50));
    await house.hub.logged(/credentials\.json: it is not JSON/);
    expect([(await credentials("add", "hall")).code, readFileSync(file).length]).toEqual([1, 50]);
    expect(() => credentialsFile(readProfile(folder, [], {}, [])).read()).toThrow("it is not JSON");
    await expect(Observer.connect(house.url, "#", { ...kitchen, password: "" })).rejects.toThrow("Not authorized");
    (await Observer.connect(house.url, "none", kitchen)).close();
    writeFileSync(file, whole);
  });

  test("revoking closes the link that is open", async () => {
    const { client } = await Observer.connect(house.url, "none", kitchen);
    await Promise.all([once(client, "close").catch(() => {}), credentials("revoke", "kitchen")]);
    await expect(Observer.connect(house.url, "#", kitchen)).rejects.toThrow("Not authorized");
  });

  test("the log is JSON, and no secret is in it, in a stored file, in print-profile or on the page", async () => {
    const { lines, stdout } = await earshot(["-p", folder, "print-profile"]).finish();
    const page = await house.pageUrl();
    const headers = { authorization: `Bearer ${SECRET}` };
    const routes = ["metrics", "api/files/profile.yml", "api/files/secret", "api/vocabulary", "api/rooms"];
    const shown = await Promise.all(routes.map(async (route) => (await fetch(page + route, { headers })).text()));
    const hall = (await credentials("add", "hall")).lines[0].mqtt.password;
    const all = [house.hub.stderr, stdout, readFileSync(join(folder, "credentials.json")), ...shown].join();
    expect([SECRET, kitchen.password, hall].filter((secret) => all.includes(secret))).toEqual([]);
    expect([lines[0].mqtt.password, (await fetch(`${page}metrics`)).status]).toEqual(["(hidden)", 401]);
    expect(house.hub.stderr.trim().split("\n").map(JSON.parse)).toContainEqual(
      expect.objectContaining({ level: "warn", event: "not-allowed", site_id: "kitchen" }),
    );
  });

  test("a worker is told that this broker cannot serve it", async () => {
    const { code, stderr } = await earshot(["worker", "-p", folder, "--broker", house.url]).finish();
    expect([code, stderr]).toEqual([1, expect.stringContaining("shared subscriptions")]);
  });
});

test("commands that change the credentials at once lose nothing, even after one was killed", async () => {
  const folder = folderWith(settingsOf({}));
  const credentials = (...args) => earshot(["-p", folder, "credentials", ...args]).finish();
  await credentials("add", "lost");
  const lock = join(folder, "credentials.json.lock");
  mkdirSync(lock);
  utimesSync(lock, 0, 0);
  const added = ["a", "b", "c", "d", "d"].map((site) => credentials("add", site));
  const results = await Promise.all([...added, credentials("revoke", "lost")]);
  const logins = results.flatMap(({ lines }) => lines).map(({ mqtt }) => mqtt);
  const stored = credentialsFile(readProfile(folder, [], {}, [])).read();
  expect([...stored.keys()].sort()).toEqual(["a", "b", "c", "d"]);
  expect(logins.map(({ username, password }) => fitsHash(password, stored.get(username)))).toEqual(Array(4).fill(true));
  expect(readdirSync(folder).filter((name) => name.endsWith(".lock"))).toEqual([]);
});

test.skipIf(!findProgram("mosquitto"))(
  "Mosquitto with our rules serves a hub, a worker and a satellite, and confines that",
  async () => {
    const [folder, tlsPort] = [
      folderWith({ ...settingsOf({ "mqtt.tls.ca": certificate }), passwords: "" }),
      await freePort(),
    ];
    const passwords = join(folder, "passwords");
    await new Program("mosquitto_passwd", ["-b", passwords, "hub", SECRET]).finish();
    const add = async (site) =>
      (await earshot(["-p", folder, "credentials", "add", site, "--mosquitto", passwords]).finish()).stdout;
    const [printed, forWorker] = [await add("kitchen"), await add("worker")];
    const rules = readFileSync(packageFile("deploy/mosquitto/earshot.conf"), "utf8")
      .replace("/etc/mosquitto/earshot.passwords", passwords)
      .replace("/etc/mosquitto/earshot.acl", packageFile("deploy/mosquitto/earshot.acl"))
      .replace("listener 1883", `listener ${tlsPort} 127.0.0.1\ncertfile ${certificate}\nkeyfile ${key}`);
    const { url } = await startMosquitto(undefined, rules);
    const tlsUrl = `mqtts://127.0.0.1:${tlsPort}`;
    const one = { EARSHOT_SPEECH_TO_TEXT_WORKERS: "1" };
    earshot(["hub", "-p", folder, "--broker", tlsUrl], one);
    await earshot(["worker", "-p", folderWith({ "profile.yml": forWorker }), "--broker", tlsUrl], one).logged(
      /is ready/,
    );
    const bus = await Observer.connect(url, "#", HUB);
    expect(await speak(printed, tlsUrl).exited).toBe(0);
    expect(await bus.find("earshot/intent/Lamp")).toMatchObject({ site_id: "kitchen" });
    expect(bus.json("earshot/work/report").some(({ transcript }) => transcript)).toBe(true);

    const spy = await Observer.connect(url, "#", { username: "kitchen", password: JSON.parse(printed).mqtt.password });
    const forged = [
      "earshot/intent/Unlock",
      "hermes/intent/Unlock",
      "earshot/site/kitchen/event",
      "earshot/site/hall/listen",
    ];
    const foreign = ["hermes/audioServer/hall/audioFrame", "hermes/asr/textCaptured", "earshot/intent/Other"];
    bus.seen.length = 0;
    for (const topic of [...forged, "hermes/audioServer/kitchen/last"]) await spy.publish(topic, "{}");
    for (const topic of [...foreign, "earshot/site/kitchen/last"]) await bus.publish(topic, "{}");
    await Promise.all([bus.waitFor("hermes/audioServer/kitchen/last"), spy.waitFor("earshot/site/kitchen/last")]);
    expect([bus.on(forged), spy.on(foreign)]).toEqual([[], []]);
    await expect(Observer.connect(url)).rejects.toThrow("Not authorized");
  },
);
