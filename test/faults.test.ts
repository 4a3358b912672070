import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { findProgram } from "#shared/base/program";
import { sound } from "./support/audio.js";
import { FaultRig } from "./support/fault-rig.js";
import { Observer } from "./support/observer.js";

const eventually = (read) => expect.poll(read, { timeout: 30_000 });
// It goes on for longer than any test takes to strike.
const endless = sound(...Array(12).fill(sound("lamp").subarray(4000, -8000)));

describe.each([
  ["aedes", ["hub", "recorder", "satellite"]],
  ["mosquitto", ["broker", "hub", "hub, asked to stop"]],
])("on %s", (broker, victims) => {
  const rig = new FaultRig(broker, 2);
  const isMissing = broker === "mosquitto" && !findProgram("mosquitto");
  beforeAll(() => isMissing || rig.start());
  afterAll(() => rig.stop());

  /** Once hub and satellite have both found the broker. */
  async function watch() {
    const bus = await Observer.connect(rig.url);
    for (const topic of ["earshot/hub/status", "earshot/site/den/status"])
      await eventually(() => String(bus.on(topic).at(-1)?.payload)).toBe("online");
    return bus;
  }

  test.skipIf(isMissing).each(victims)(
    "a command that dies with the %s gets the error sound, and the next one works",
    async (name) => {
      const [victim, isAsked] = name.split(",");
      const [bus, before] = [await watch(), rig.intents.length];
      rig.forgetSounds();
      void rig.say(sound(1.5, "wake", endless));
      await bus.waitFor("hermes/audioServer/den/audioFrame", 10);
      await rig.kill(victim, isAsked ? "SIGTERM" : "SIGKILL");
      rig.hush();
      await rig.revive(victim);
      await eventually(() => rig.sounds().filter((cue) => cue !== "wake")).toEqual(["error"]);

      (await watch()).close();
      await rig.say(sound(1.5, "wake", "time"));
      await eventually(() => rig.sounds().at(-1)).toBe("done");
      await eventually(() => rig.intents.slice(before)).toMatchObject([{ intent: { name: "GetTime" } }]);
      bus.close();
    },
  );

  if (broker !== "aedes") return;
  test("what was said to a frozen hub is not acted on when it thaws", async () => {
    const [bus, before] = [await watch(), rig.intents.length];
    rig.forgetSounds();
    rig.hub.child.kill("SIGSTOP");
    await rig.say(sound(1.5, "wake", "lamp"));
    await eventually(() => rig.sounds()).toEqual(["wake", "error"]);
    rig.hub.child.kill("SIGCONT");
    await rig.satellite.logged(/Keepalive timeout[\s\S]*Connected to the broker/);
    await rig.say(sound(1.5, "wake", "time"));
    await eventually(() => rig.intents.slice(before)).toMatchObject([{ intent: { name: "GetTime" } }]);
    bus.close();
  });
});
