import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { rmSync } from "node:fs";
import { request } from "node:http";
import { createServer } from "node:net";
import { join } from "node:path";
import { Aedes } from "aedes";
import { expect, onTestFinished, test } from "vitest";
import { encodeWav, toRawBytes } from "#shared/audio/wav";
import { defaultSettings } from "#shared/settings/schema";
import { checkHomeAssistant } from "../packages/cli/src/doctor/home-assistant.js";
import { chunksOf, sound, wavFile, withFan } from "./support/audio.js";
import { HomeAssistantStandIn, sampleHome } from "./support/home-assistant.js";
import { TestHouse } from "./support/house.js";
import { EARSHOT, earshot, folderWith, Program, startHubProcess } from "./support/processes.js";
import { startRoom } from "./support/room.js";

const canUnshare = spawnSync("unshare", ["-rm", "true"]).status === 0;
const eventually = (read) => expect.poll(read, { timeout: 30_000 });
const get = async (hub, path) => fetch((await hub.logged(/page at (\S+)/))[1] + path);

/** The status code of /health, and then each problem. */
async function healthOf(hub) {
  const response = await get(hub, "health");
  return [
    response.status,
    ...((await response.json()).problems ?? []).map(({ kind, site = "hub" }) => `${site} ${kind}`).sort(),
  ];
}

async function houseOn(storage, flags = []) {
  const house = await TestHouse.start(flags, { EARSHOT_STORAGE_DIRECTORY: storage });
  onTestFinished(() => house.stop());
  return house;
}

async function stream({ bus }, site, samples) {
  for (const chunk of chunksOf(samples, 16_000))
    await bus.publish(`hermes/audioServer/${site}/audioFrame`, encodeWav(chunk));
}

test("deaf rooms show in /health, the metrics and doctor, until they are muted, mended or forgotten", async () => {
  const storage = folderWith();
  const house = await houseOn(storage);
  const { hub, bus, url } = house;
  await (await startRoom(house, "trial", ["-a", wavFile(sound(1))])).satellite.exited;
  expect(await healthOf(hub)).toEqual([200]);

  const audio = folderWith({
    raw: toRawBytes(sound(withFan(sound(1), 10), 31)),
    record: '#!/bin/sh\ncd "$(dirname "$0")"; cat raw; while head -c 3200 /dev/zero; do sleep 0.1; done',
    file: "",
  });
  const { satellite } = await startRoom(house, "den", [], {
    EARSHOT_AUDIO_RECORD_COMMAND: join(audio, "record"),
    EARSHOT_STORAGE_DIRECTORY: join(audio, "file/state"),
  });
  await bus.find("earshot/site/den/state", ({ microphone }) => microphone.includes("constant value"));
  await stream(house, "esp", new Int16Array(11 * 16_000).fill(7));
  await eventually(() => healthOf(hub)).toEqual([503, "den microphone", "den storage", "esp microphone"]);
  expect(await (await get(hub, "metrics")).text()).toMatch(/earshot_healthy 0\n.*problems\{kind="microphone"\} 2\n/s);
  expect((await get(hub, "health/live")).status).toBe(200);
  const { code, lines } = await earshot(["doctor", "--no-audio", "--broker", url]).finish();
  const rooms = lines.filter(({ check }) => check === "rooms").map(({ status, detail }) => `${status} ${detail}`);
  expect([code, rooms]).toEqual([1, expect.arrayContaining([expect.stringMatching(/^fault den: The microphone/)])]);

  await stream(house, "esp", withFan(sound(1), 10));
  await bus.publish("earshot/site/all/set", { muted: true });
  await eventually(() => healthOf(hub)).toEqual([503, "den storage"]);
  rmSync(join(audio, "file"));
  await eventually(() => healthOf(hub)).toEqual([200]);
  await satellite.stop("SIGKILL");
  await eventually(() => healthOf(hub)).toEqual([503, "den offline"]);

  await house.stop("SIGKILL");
  const restarted = await houseOn(storage);
  expect(await healthOf(restarted.hub)).toEqual([503, "den offline"]);
  expect(await restarted.bus.find("earshot/site/esp/state")).toMatchObject({ muted: true });
  await restarted.http("rooms/den", undefined, { method: "DELETE" });
  await eventually(() => healthOf(restarted.hub)).toEqual([200]);
});

test("damaged files of the hub are problems, and leave every device muted", async () => {
  const storage = folderWith({ "sites.json": "", "credentials.json": "{" });
  await (await houseOn(storage)).stop("SIGKILL");
  const house = await houseOn(storage);
  const sessionId = await house.call("esp", sound("time"));
  expect([await house.ended(sessionId), house.bus.on("earshot/intent/#")]).toEqual(["abortedByUser", []]);
  expect(await healthOf(house.hub)).toEqual([503, "esp muted", "hub credentials"]);
  await house.hub.logged(/esp: It is muted as a precaution.*earshot\/site\/esp\/set/);
  rmSync(join(storage, "credentials.json"));
  await house.bus.publish("earshot/site/all/set", { muted: false });
  await eventually(() => healthOf(house.hub)).toEqual([200]);
  expect(await house.command("other", sound("time"))).toMatchObject({ intent: { name: "GetTime" } });
});

test.skipIf(!canUnshare)("a full disk is a problem before any save has failed", async () => {
  const script = 'mount -t tmpfs -o size=64k disk "$EARSHOT_STORAGE_DIRECTORY" && { cat /dev/zero > "$0"; exec "$@"; }';
  const disk = folderWith();
  const onFullDisk = (...args) =>
    new Program("unshare", ["-rm", "sh", "-c", script, `${disk}/filler`, process.execPath, EARSHOT, ...args], {
      EARSHOT_STORAGE_DIRECTORY: disk,
    });
  const hub = onFullDisk("hub", "--mqtt-port", "0");
  const { lines } = await onFullDisk("doctor", "--no-audio", "--broker", "mqtt://127.0.0.1:1").finish();
  expect(lines.find(({ check }) => check === "storage").detail).toContain("the disk is full");
  expect(await healthOf(hub)).toEqual([503, "hub storage"]);
  rmSync(`/proc/${hub.child.pid}/root${disk}/filler`);
  expect(await healthOf(hub)).toEqual([200]);
  await hub.stop();
});

test("a refused subscription is a problem", async () => {
  const broker = await Aedes.createBroker({
    authorizeSubscribe: (_, wanted, done) => done(null, wanted.topic.endsWith("audioFrame") ? null : wanted),
  });
  const server = createServer(broker.handle).listen(0, "127.0.0.1");
  await once(server, "listening");
  const { hub } = await startHubProcess(["--broker", `mqtt://127.0.0.1:${server.address().port}`]);
  expect(await healthOf(hub)).toEqual([503, "hub subscription"]);
  await hub.stop();
  broker.close();
  server.close();
});

test("doctor refuses a token of Home Assistant that is not an administrator's", async () => {
  const home = new HomeAssistantStandIn(sampleHome());
  onTestFinished(() => home.close());
  const [, , url, , , token] = await home.start();
  const settings = { ...defaultSettings, "home-assistant.url": url, "home-assistant.token": token };
  expect(await checkHomeAssistant({ settings })).toMatchObject([{ status: "ok" }]);
  home.sockets.on("connection", (socket) =>
    socket.prependListener("message", (bytes) => {
      const { id, type } = JSON.parse(bytes);
      const refusal = { id, type: "result", success: false, error: { code: "unauthorized" } };
      if (type.includes("expose_entity")) socket.send(JSON.stringify(refusal));
    }),
  );
  expect(await checkHomeAssistant({ settings })).toMatchObject([
    { status: "fault", detail: expect.stringContaining("refuses the token") },
  ]);
});

test("wrong passwords are logged and make their address wait, but no other", async () => {
  const house = await houseOn(folderWith({ "credentials.json": "" }), ["-s", "http.password", "secret"]);
  const url = await house.pageUrl();
  const statusOf = async (password, localAddress) => {
    const headers = password ? { authorization: `Bearer ${password}` } : {};
    const [response] = await once(request(`${url}api/rooms`, { headers, localAddress }).end(), "response");
    return response.resume().statusCode;
  };
  for (let count = 0; count < 10; count++) expect(await statusOf("", "127.0.0.1")).toBe(401);
  const guesses = await Promise.all(Array.from({ length: 30 }, (_, at) => statusOf(`guess${at}`, "127.0.0.2")));
  expect(new Set(guesses)).toEqual(new Set([401, 429]));
  expect(await statusOf("secret", "127.0.0.1")).toBe(200);
  await house.hub.logged(/Wrong http\.password from 127\.0\.0\.2, try 5\. It must wait/);
  expect(await (await get(house.hub, "health")).json()).toEqual({
    status: "degraded",
    problems: [{ kind: "credentials" }],
  });
});
