import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { modelDirectory } from "#shared/models/model-hub";

const TEST_MODEL = "openai/whisper-tiny";

/**
 * With a cache for each test file, every one would spend seconds on learning the same dictionary.
 * The shared one has no speech model, so tests hear with SoundSwallower unless they name the user's copy of Whisper.
 */
export default function shareCache(): () => void {
  const model = modelDirectory(TEST_MODEL);
  const hasModel = existsSync(join(model, "model.safetensors"));
  if (hasModel) process.env.WHISPER_TEST_MODEL = model;
  const folder = mkdtempSync(join(tmpdir(), "earshot-cache-"));
  process.env.SHARED_TEST_CACHE = folder;
  return () => {
    rmSync(folder, { recursive: true, force: true });
    if (hasModel) return;
    console.warn(
      `The tests of the Whisper engine were skipped, because there is no ${model}. To fetch its 150 MB, run:\n` +
        `  node bin/earshot.js --setting speech-to-text.model ${TEST_MODEL} download-profile`,
    );
  };
}
