// Reads audio from stdin: arecord -q -r 16000 -f S16_LE -t raw | node timer.js
import { fileURLToPath } from "node:url";
import { loadProfile } from "earshot";

const profile = await loadProfile({ profile: fileURLToPath(new URL(".", import.meta.url)) });
for await (const { text } of profile.transcribeStream(process.stdin)) {
  const { intent, slots } = await profile.recognize(text);
  if (intent.name !== "SetTimer") continue;
  const { hours = 0, minutes = 0, seconds = 0 } = slots;
  const total = 3600 * hours + 60 * minutes + seconds;
  console.log(`Waiting for ${total} second(s)`);
  setTimeout(() => console.log("Time is up"), total * 1000);
}
