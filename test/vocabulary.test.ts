import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { encodeAudioFrame } from "#shared/protocol/audio-frame";
import { sound, spoken } from "./support/audio.js";
import { TestHouse } from "./support/house.js";
import { folderWith } from "./support/processes.js";

const SENTENCES = "[Play]\nplay ($music/band){band}\n[Lamp]\nturn on the living room lamp\n";
const profile = folderWith({ "sentences.ini": SENTENCES, "slots/music/band": "the beatles" });
const house = (await TestHouse.start(["-p", profile])).confirmSounds();
const { bus } = house;
await bus.waitFor("earshot/hub/vocabulary");

/** What the hub says of its vocabulary after a change. */
async function after(change) {
  const count = bus.on("earshot/hub/vocabulary").length;
  await change();
  await bus.waitFor("earshot/hub/vocabulary", count + 1);
  return bus.json("earshot/hub/vocabulary").at(-1);
}
const edit = (file, text) => after(() => writeFileSync(join(profile, file), text));

afterAll(() => house.stop());

test("an edit takes effect without losing the command that is under way", async () => {
  const audio = sound("lamp", 1.5);
  const frame = (samples, sequence) =>
    bus.publish(
      "hermes/audioServer/hall/audioFrame",
      encodeAudioFrame(samples, { sessionId: "a", sequence, mark: "pause" }),
    );
  await bus.publish("hermes/hotword/x/detected", { siteId: "hall", sessionId: "a" });
  await frame(audio.subarray(0, 16000), 0);
  expect(
    (await edit("sentences.ini", SENTENCES.replace(/\[Lamp[\s\S]*/, "[GetTime]\nwhat time is it"))).intents,
  ).not.toContain("Lamp");
  await frame(audio.subarray(16000), 1);
  await bus.waitFor("earshot/intent/Lamp");
  expect(await house.command("hall", sound("time"))).toMatchObject({ intent: { name: "GetTime" } });
  expect(await house.command("hall", sound("lamp"))).toHaveProperty("reason");
});

test("a faulty edit is reported, the last good grammar stays, and slots can still be set", async () => {
  expect((await edit("sentences.ini", "[Broken]\nturn (on | off")).faults).toEqual([
    expect.stringMatching(/sentences\.ini:2:6: "\(" is never closed/),
  ]);
  await house.hub.logged(/never closed[\s\S]*last good sentences stay/);
  await after(() =>
    bus.publish("earshot/slots/music/band/set", [
      "Earth, Wind & Fire (Live)",
      "$x !y",
      { in: "the stones", out: { id: 7 } },
    ]),
  );
  expect((await house.command("hall", await spoken("Play earth wind and fire live."))).slots).toEqual({
    band: "Earth, Wind & Fire (Live)",
  });
  expect((await house.command("hall", await spoken("Play the stones."))).slots).toEqual({ band: { id: 7 } });
  expect(await house.command("hall", await spoken("Play the beatles."))).toHaveProperty("reason");
  expect((await edit("sentences.ini", SENTENCES)).faults).toEqual([]);
});

test("an empty message brings the slot's file back, and a wrong one names its cause", async () => {
  await bus.publish("earshot/slots/music/bands/set", ["x"]);
  await bus.publish("earshot/slots/music/band/set", { a: 1 });
  await after(() => bus.publish("earshot/slots/music/band/set", ""));
  expect((await house.command("hall", await spoken("Play the beatles."))).slots).toEqual({ band: "the beatles" });
  for (const pattern of [/no sentence uses the slot \$music\/bands\. Did you mean/, /must be a list/])
    await house.hub.logged(pattern);
});

test("replies in profile.yml are live too, and a setting that needs a restart says so", async () => {
  await edit("profile.yml", "dialogue:\n  replies:\n    Lamp: As you wish.\nwake-word:\n  phrase: hey jarvis");
  expect(await house.replyTo("hall", sound("lamp"))).toBe("As you wish.");
  await house.hub.logged(/profile\.yml:5: wake-word\.phrase has changed\. Restart the hub/);
});
