import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { packageFile } from "#shared/base/package-file";
import { sound, spoken } from "./support/audio.js";
import { TestHouse } from "./support/house.js";
import { folderWith, freePort, Program, until } from "./support/processes.js";

const NODE_RED = packageFile("node_modules/node-red/red.js");

describe.skipIf(!existsSync(NODE_RED))("the flows in Node-RED", () => {
  // biome-ignore lint/suspicious/noImplicitAnyLet: they are set before all tests
  let house, uiPort;
  const payloads = (topic) => house.bus.on(topic).map(({ payload }) => String(payload));

  beforeAll(async () => {
    house = (await TestHouse.start()).confirmSounds();
    uiPort = await freePort();
    const settings = {
      uiHost: "127.0.0.1",
      uiPort,
      telemetry: { enabled: false },
      externalModules: { palette: { allowInstall: false } },
    };
    const folder = folderWith({
      "flows.json": readFileSync(packageFile("deploy/node-red/flows.json"), "utf8").replace(
        "1883",
        new URL(house.url).port,
      ),
      "settings.js": `module.exports = ${JSON.stringify(settings)}`,
    });
    const nodeRed = new Program(process.execPath, [NODE_RED, "--userDir", folder, join(folder, "flows.json")]);
    await until(
      () => /Connected to broker/.test(nodeRed.stdout),
      () => "Node-RED to connect",
      60,
    );
    expect(nodeRed.stdout).not.toMatch(/\[error\]|missing types/);
    // The flows subscribe only after that line.
    await vi.waitFor(async () => {
      await house.bus.publish("earshot/intent/GetTemperature", { session_id: "probe", room: "den" });
      expect(payloads("hermes/dialogueManager/endSession")).not.toEqual([]);
    }, 30_000);
  });
  afterAll(() => house.stop());

  test("route by intent and room", async () => {
    const commands = [
      await house.command("hall", await spoken("Turn on the bedroom lights.")),
      await house.command("hall", await spoken("Turn off the kitchen lights.")),
      await house.command("kitchen", sound("lights-on")),
    ];
    expect(commands).toMatchObject([
      { room: "bedroom" },
      { room: "kitchen" },
      { room: "kitchen", slots: { state: "on" } },
    ]);
    await house.bus.waitFor("house/kitchen/light", 2);
    expect(payloads("house/#")).toEqual(["off", "on"]);
  });

  test("answer aloud", async () => {
    expect(await house.replyTo("den", await spoken("What is the temperature?"))).toBe(
      "This flow has no thermometer in the den yet.",
    );
  });

  test.each([
    ["No.", "All right.", []],
    ["Yes.", "The kettle is on.", ["on"]],
  ])("ask a follow-up, and get %s", async (answer, reply, kettle) => {
    const samples = await spoken(answer);
    const { session_id } = await house.command("study", sound("tea"));
    await house.bus.find(
      "hermes/asr/startListening",
      ({ sessionId, intentFilter }) => sessionId === session_id && intentFilter,
    );
    await house.send("study", samples);
    await house.ended(session_id);
    expect([house.bus.json("hermes/tts/say").at(-1).text, payloads("house/kettle")]).toEqual([reply, kettle]);
  });

  test("update a slot", async () => {
    const { version } = await (await house.http("vocabulary")).json();
    await fetch(`http://127.0.0.1:${uiPort}/inject/earshot-slot-values`, { method: "POST" });
    await house.bus.find("earshot/hub/vocabulary", (vocabulary) => vocabulary.version > version);
    expect((await house.command("den", await spoken("Run the vacuum cleaner."))).slots).toEqual({ program: "robot" });
  });
});
