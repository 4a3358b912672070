import { expect } from "vitest";
import { encodeWav } from "#shared/audio/wav";
import { chunksOf, sound, spoken } from "../support/audio.js";
import { until } from "../support/processes.js";
import { type Home, printed } from "./home.js";

type Outcome = (home: Home, command: string) => Promise<unknown>;

/** Commands that keep running, or whose exit code does not show that they worked. Each runs one, and checks its effect. */
export const OUTCOMES: [command: RegExp, outcome: Outcome][] = [
  [/^(npx )?earshot start\b/, async (home, command) => (await home.startHub(command)).logged(/Listening\. Say/)],
  [/^earshot hub\b/, (home, command) => home.startHub(command)],
  [/^earshot worker\b/, async (home, command) => (await home.start(command)).logged(/waiting for the hub/)],
  [/^earshot satellite .*lamp-on\.wav/, switchesTheLamp],
  [/^mosquitto_sub /, showsAnIntent],
  [/^curl .*-to-intent/, async (home, command) => expect(await home.run(command)).toContain('"ChangeLightState"')],
  [/^earshot .*command\.wav/, async (home, command) => expect(await home.run(command)).toContain("living room")],
  [/^node lamp\.mjs$/, startProgram],
  [/^node garage\.js$/, asksBack],
  [/^node kettle\.js$/, brews],
];

async function startProgram(home: Home, command: string): Promise<void> {
  await printed(await home.start(command), "Ready.");
}

async function switchesTheLamp(home: Home, command: string): Promise<void> {
  await home.run(command);
  await until(
    () => home.requests.includes("/cm?cmnd=Power%20on"),
    () => "the plug to be switched on",
  );
}

async function showsAnIntent(home: Home, command: string): Promise<void> {
  const subscriber = await home.start(command);
  // It does not say when it has subscribed.
  const asking = setInterval(() => void home.bus.publish("earshot/intent/GetTime", "{}"), 100);
  await printed(subscriber, "earshot/intent/GetTime").finally(() => clearInterval(asking));
}

async function asksBack(home: Home, command: string): Promise<void> {
  await startProgram(home, command);
  await converse(home, "garage", [
    ["open the garage", "Are you sure?"],
    ["yes", "Opening it."],
  ]);
}

async function brews(home: Home, command: string): Promise<void> {
  await startProgram(home, command);
  await converse(home, "kitchen", [["make two cups of tea", "2 tea for the kitchen."]]);
}

/** Plays a satellite: it wakes, says each sentence when the hub listens, and waits for each reply. */
async function converse({ bus }: Home, siteId: string, turns: [said: string, reply: string][]): Promise<void> {
  bus.client.on("message", (topic) => {
    const id = topic.split(`hermes/audioServer/${siteId}/playBytes/`)[1];
    if (id) void bus.publish(`hermes/audioServer/${siteId}/playFinished`, { id });
  });
  const speech = await Promise.all(turns.map(([said]) => spoken(said)));
  await bus.publish("hermes/hotword/computer/detected", { modelId: "computer", siteId });
  for (const [turn, [, reply]] of turns.entries()) {
    await until(
      () => bus.json("hermes/asr/startListening").filter((message) => message.siteId === siteId).length > turn,
      () => "the hub to listen",
    );
    for (const chunk of chunksOf(sound(speech[turn], 1.5), 1024))
      await bus.publish(`hermes/audioServer/${siteId}/audioFrame`, encodeWav(chunk));
    await bus.find("hermes/tts/say", ({ text }) => text === reply);
  }
}
