import { readFileSync } from "node:fs";
import { trainProfile } from "#hub/profile/training";
import { runSatellite } from "#satellite/satellite";
import { EarshotError } from "#shared/base/errors";
import { packageFile } from "#shared/base/package-file";
import { BUILT_IN_PROFILE, readProfile } from "#shared/settings/profile";
import { loadWakeDetectors } from "#shared/wake/load-detectors";
import type { Command } from "../command.js";
import type { Context } from "../context.js";
import { serveHub } from "../serve-hub.js";

/** The demo must store nothing, and must not take the ports of a hub that runs on the same machine. */
const SETTINGS = { "mqtt.port": 0, "apps.enabled": false, "http.enabled": false, "timers.enabled": false };

export function describe(command: Command): Command {
  return command.description("Play bundled speech through a satellite, a broker and a hub, and print the intents");
}

export async function run(context: Context): Promise<void> {
  const { log } = context;
  // The recordings are of the built-in sentences, so the user's own profile and settings are left out.
  const flags = Object.entries(SETTINGS).map(([key, value]) => ({ key, value, file: "demo" }));
  const profile = readProfile(BUILT_IN_PROFILE, flags, {}, []);
  const clips: { file: string; says: string }[] = JSON.parse(
    readFileSync(packageFile("assets/demo/clips.json"), "utf8"),
  );
  const signal = context.stopSignal();
  await serveHub(await trainProfile(profile), log, signal, async (hub) => {
    const settings = {
      ...profile.settings,
      "mqtt.broker": hub.brokerUrl,
      "satellite.site": "demo",
      "satellite.room": "living room",
    };
    let intents = 0;
    hub.on("intent", () => intents++);
    for (const { file, says } of clips) {
      log.info(`Playing: "${says}"`);
      const newDetector = await loadWakeDetectors(profile, [], log);
      await runSatellite({
        profile: { ...profile, settings },
        newDetector,
        log,
        signal,
        audioSource: packageFile(`assets/demo/${file}`),
      });
    }
    if (intents === 0) throw new EarshotError("The demo heard no command, so this install is faulty.");
  });
}
