import { expect, test } from "vitest";
import { toRawBytes } from "#shared/audio/wav";
import { findProgram } from "#shared/base/program";
import { clipFile, sound } from "./support/audio.js";
import { Observer } from "./support/observer.js";
import { earshot, freePort, NO_REPLIES, startHubProcess, startMosquitto } from "./support/processes.js";

const withMosquitto = test.skipIf(!findProgram("mosquitto"));

test("a satellite that starts before its hub says so once, and waits", async () => {
  const port = String(await freePort());
  const satellite = earshot(["satellite", "--broker", `127.0.0.1:${port}`, "--audio-source", clipFile("lamp-on")]);
  await satellite.logged(/Cannot reach the broker/);
  const { hub } = await startHubProcess(["--mqtt-port", port]);
  expect(await satellite.exited).toBe(0);
  expect(satellite.stderr.match(/warning/g)).toHaveLength(1);
  expect(await hub.stop()).toBe(0);
  expect(hub.lines).toMatchObject([{ intent: { name: "ChangeLightState" }, site_id: "default" }]);
});

test("a busy port gets one line", async () => {
  const { hub, url } = await startHubProcess(["--http-port", "0"]);
  const second = await earshot(["hub", "--mqtt-port", new URL(url).port]).finish();
  expect([second.code, second.stderr]).toEqual([
    1,
    expect.stringMatching(/^Port \d+ is already in use\..*--mqtt-port\.\n$/),
  ]);
  expect(await (await fetch((await hub.logged(/http:\S+/))[0])).json()).toEqual({ status: "ok" });
});

withMosquitto("a hub that starts before Mosquitto waits for it, and both ends outlive its restart", async () => {
  const port = await freePort();
  const url = `mqtt://127.0.0.1:${port}`;
  const hub = earshot(["hub", "--broker", url, ...NO_REPLIES]);
  const satellite = earshot(["satellite", "--broker", url, "--site", "hall", "--room", "Hall", "--audio-source", "-"]);
  await hub.logged(/Cannot reach the broker/);
  for (let round = 0; round < 2; round++) {
    const { mosquitto } = await startMosquitto(port);
    const house = await Observer.connect(url);
    await Promise.all([house.waitFor("earshot/hub/status"), house.waitFor("earshot/site/hall/state")]);
    satellite.child.stdin.write(toRawBytes(sound("wake", "time", 2)));
    await house.waitFor("earshot/intent/#");
    expect(house.json("earshot/intent/#")).toMatchObject([{ intent: { name: "GetTime" }, room: "Hall" }]);
    // The broker dies in the middle of the next command, which must not turn up after the restart.
    satellite.child.stdin.write(toRawBytes(sound("wake", "lamp").subarray(0, -16000)));
    await house.waitFor("hermes/dialogueManager/sessionStarted", 2);
    await mosquitto.stop("SIGKILL");
    await satellite.logged(new RegExp(`(command was lost[^]*){${round + 1}}`));
    satellite.child.stdin.write(toRawBytes(sound(2)));
  }
  expect(hub.lines.map(({ intent }) => intent.name)).toEqual(["GetTime", "GetTime"]);
});

withMosquitto("a command that no hub answers makes the satellite fail", async () => {
  const { url } = await startMosquitto();
  const flags = ["--setting", "limits.command-age-seconds", "0.3", "--broker", url];
  const { code, stderr } = await earshot(["satellite", ...flags, "--audio-source", clipFile("lamp-on")]).finish();
  expect([code, stderr]).toEqual([1, expect.stringContaining("no hub answered")]);
});
