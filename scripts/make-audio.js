// Speaks the clips of the demo and the tests with Debian's flite and espeak-ng: node scripts/make-audio.js
// "pause" is the time between the wake word and the command. With 0 they are said in one breath.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { decodeWav } from "#shared/audio/decode";
import { joinSamples, SAMPLE_RATE } from "#shared/audio/pcm";
import { encodeWav } from "#shared/audio/wav";
import { packageFile } from "#shared/base/package-file";

const scratch = mkdtempSync(join(tmpdir(), "earshot-"));
const silence = (seconds) => new Int16Array(Math.round(seconds * SAMPLE_RATE));

function speak(text, voice) {
  const file = join(scratch, "speech.wav");
  if (voice === "fr") execFileSync("espeak-ng", ["-v", voice, "-w", file, text]);
  else execFileSync("flite", ["-voice", voice, "-t", text, "-o", file]);
  return decodeWav(readFileSync(file));
}

for (const folder of ["assets/demo", "test/audio"]) {
  for (const { file, voice, pause, says } of JSON.parse(readFileSync(packageFile(`${folder}/clips.json`), "utf8"))) {
    const phrases = pause ? says.split(", ") : [says.replace(",", "")];
    const speech = phrases.flatMap((phrase, index) => [silence(index > 0 ? pause : 0.2), speak(phrase, voice)]);
    writeFileSync(packageFile(`${folder}/${file}`), encodeWav(joinSamples([...speech, silence(0.2)])));
  }
}
rmSync(scratch, { recursive: true });
