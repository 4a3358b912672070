import { mkdirSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { cacheDirectory } from "#shared/base/cache";
import { EarshotError } from "#shared/base/errors";
import { earshot, folderWith, removeScratch, stopPrograms } from "../../test/support/processes.js";
import { Corpus } from "./corpus.js";

/** Runs a benchmark on the corpus folder that the command line names, and cleans up after it. */
export async function withCorpus(run: (corpus: Corpus, args: string[]) => Promise<void>): Promise<void> {
  const [folder, ...args] = process.argv.slice(2);
  try {
    if (folder === undefined) throw new EarshotError("Name the corpus folder: see docs/benchmarks.md.");
    await shareModels();
    await run(new Corpus(resolve(process.env.INIT_CWD ?? ".", folder)), args);
  } catch (error) {
    console.error(error instanceof EarshotError ? error.message : error);
    process.exitCode = 1;
  } finally {
    await stopPrograms();
    removeScratch();
  }
}

/**
 * The programs that are measured get a cache of their own, with the user's Whisper models in it. Missing ones are
 * fetched. It has no Piper voice, so a part speaks with Flite unless it names one.
 */
async function shareModels(): Promise<void> {
  const [models, cache] = [join(cacheDirectory(), "models/openai"), folderWith()];
  for (const folder of [models, join(cache, "earshot/models")]) mkdirSync(folder, { recursive: true });
  symlinkSync(models, join(cache, "earshot/models/openai"));
  process.env.SHARED_TEST_CACHE = cache;
  for (const language of ["en", "fr"]) {
    const { code, stderr } = await earshot(["--profile", language, "download-profile", "--no-text-to-speech"], {
      ...process.env,
      HF_ENDPOINT: process.env.HF_ENDPOINT,
      XDG_CACHE_HOME: cache,
    }).finish();
    if (code !== 0) throw new EarshotError(stderr);
  }
}
