// Say "computer, run web browser". Give a WAV file as the argument to use it in place of the microphone.
import { spawn } from "node:child_process";
import { fileURLToPath } from "node:url";
import { startHub, startSatellite } from "earshot";

const profile = fileURLToPath(new URL(".", import.meta.url));
const hub = await startHub({ profile, settings: { "mqtt.port": 0 } });
// The value can only be one of those in slots/program, and no shell sees it.
hub.on("intent", ({ slots }) => spawn(slots.program, { stdio: "inherit" }).on("error", console.error));

const satellite = await startSatellite({
  profile,
  settings: { "mqtt.broker": hub.brokerUrl },
  audioSource: process.argv[2],
});
await satellite.finished.finally(() => hub.stop());
