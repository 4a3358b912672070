import { createSocket } from "node:dgram";
import { cpSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { load } from "js-yaml";
import { expect, test } from "vitest";
import { toRawBytes } from "#shared/audio/wav";
import { packageFile } from "#shared/base/package-file";
import { findProgram } from "#shared/base/program";
import { chunksOf, clipFile, sound, wavFile } from "./support/audio.js";
import { Observer } from "./support/observer.js";
import { earshot, folderWith, Program, pathWithEarshot, startHubProcess } from "./support/processes.js";

/** A copy of the examples outside the checkout, in a folder that is set up as docs/library.md says. */
const own = folderWith({ "package.json": '{ "type": "module" }' });
cpSync(packageFile("examples"), own, { recursive: true });
mkdirSync(join(own, "node_modules"));
symlinkSync(packageFile("."), join(own, "node_modules/earshot"));

function example(name, args = [], PATH = pathWithEarshot()) {
  return new Program(name.endsWith(".js") ? process.execPath : "/bin/sh", [join(own, name), ...args], { PATH });
}

test("shopping list", async () => {
  const { hub } = await startHubProcess();
  const [, url] = await hub.logged(/apps can connect to (\S+)/);
  await example("shopping-list.js", [url]).logged(/add milk/);
  await hub.logged(/shopping has joined, with 2 intents/);
});

test("tea", async () => {
  const { lines } = await example("tea/order.sh", ["--audio-source", clipFile("tea")]).finish();
  expect(lines).toMatchObject([{ slots: { type: "earl grey", temperature: "hot" } }]);
});

test("launcher", async () => {
  const programs = folderWith({ firefox: "#!/bin/sh\necho launched" });
  expect(await example("launcher/launch.js", [wavFile(sound("wake", "browser"))], programs).finish()).toMatchObject({
    code: 0,
    stdout: "launched\n",
  });
});

test("timer", async () => {
  const { stdout } = await example("timer/timer.js").finish(toRawBytes(sound("talk", 2, "one-second")));
  expect(stdout).toBe("Waiting for 1 second(s)\nTime is up\n");
});

test("batch", async () => {
  const folder = folderWith({ "a/1.wav": readFileSync(clipFile("time")), "b.wav": readFileSync(clipFile("tea")) });
  const { lines } = await example("batch.sh", [folder]).finish();
  expect(lines.map(({ wav_name, intent }) => `${wav_name} ${intent.name}`)).toEqual([
    "a/1.wav GetTime",
    "b.wav MakeTea",
  ]);
});

test("Rasa", async () => {
  const profile = folderWith({ "sentences.ini": "[Dim]\ndim (the lamp){name} to (5){level}" });
  const { stdout } = await example("rasa.js").finish(
    (await earshot(["-p", profile, "generate-examples"]).finish()).stdout,
  );
  const examples = '- dim [the lamp]{"entity":"name","value":"the lamp"} to [five]{"entity":"level","value":"5"}\n';
  expect(load(stdout)).toEqual({ version: "3.1", nlu: [{ intent: "Dim", examples }] });
});

test("network audio", async () => {
  const [receiver, listener, socket] = [
    example("network-audio.js", ["0"]),
    earshot(["transcribe-stream", "-a", "-", "-c", "1"]),
    createSocket("udp4"),
  ];
  receiver.child.stdout.pipe(listener.child.stdin);
  const port = Number((await receiver.logged(/port (\d+)/))[1]);
  for (const packet of chunksOf(toRawBytes(sound("time", 1)), 4096)) {
    socket.send(packet, port, "127.0.0.1");
    await delay(20);
  }
  socket.close();
  expect([await listener.exited, listener.lines]).toMatchObject([0, [{ text: "what time is it" }]]);
});

test.skipIf(!["mosquitto_sub", "jq"].every(findProgram))("MQTT transcription", async () => {
  const { url } = await startHubProcess();
  const house = await Observer.connect(url);
  await house.publish("transcription-request", clipFile("time"), true);
  // In a process group of its own, so that the whole pipeline can be ended.
  const service = new Program(
    "setsid",
    [join(own, "mqtt-transcription.sh"), "-h", "127.0.0.1", "-p", new URL(url).port],
    { PATH: pathWithEarshot() },
  );
  await house.waitFor("transcription-response").finally(() => process.kill(-service.child.pid, "SIGKILL"));
  expect(String(house.on("transcription-response")[0].payload)).toBe("what time is it");
});
