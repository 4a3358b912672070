import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { voiceFiles } from "#hub/tts/engines/piper/voices";
import { modelDirectory } from "#shared/models/model-hub";

const TEST_MODEL = "openai/whisper-tiny";
const TEST_VOICE = "en_US-ljspeech-medium";

/**
 * With a cache for each test file, every one would spend seconds on learning the same dictionary.
 * The shared one has no speech model, so tests hear with SoundSwallower unless they name the user's copy of Whisper.
 * Likewise they speak with Flite unless they name the user's copy of a Piper voice.
 */
export default function shareCache(): () => void {
  const model = modelDirectory(TEST_MODEL);
  const hasModel = existsSync(join(model, "model.safetensors"));
  if (hasModel) process.env.WHISPER_TEST_MODEL = model;
  const [, { path: voice }] = voiceFiles(TEST_VOICE);
  if (existsSync(voice)) process.env.PIPER_TEST_VOICE = voice;
  const folder = mkdtempSync(join(tmpdir(), "earshot-cache-"));
  process.env.SHARED_TEST_CACHE = folder;
  return () => {
    rmSync(folder, { recursive: true, force: true });
    if (!process.env.PIPER_TEST_VOICE)
      console.warn(
        `The tests of the Piper engine were skipped, because there is no ${voice}. To fetch its 64 MB, run:\n` +
          "  node bin/earshot.js --profile en --setting speech-to-text.engine sphinx download-profile",
      );
    if (hasModel) return;
    console.warn(
      `The tests of the Whisper engine were skipped, because there is no ${model}. To fetch its 150 MB, run:\n` +
        `  node bin/earshot.js --setting speech-to-text.model ${TEST_MODEL} download-profile`,
    );
  };
}
