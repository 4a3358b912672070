import { resolve } from "node:path";
import { EarshotError } from "#shared/faults";
import { removeScratch, stopPrograms } from "../../test/support/processes.js";
import { Corpus } from "./corpus.js";

/** Runs a benchmark on the corpus folder that the command line names, and cleans up after it. */
export async function withCorpus(run: (corpus: Corpus, args: string[]) => Promise<void>): Promise<void> {
  const [folder, ...args] = process.argv.slice(2);
  try {
    if (folder === undefined) throw new EarshotError("Name the corpus folder: see docs/benchmarks.md.");
    await run(new Corpus(resolve(process.env.INIT_CWD ?? ".", folder)), args);
  } catch (error) {
    console.error(error instanceof EarshotError ? error.message : error);
    process.exitCode = 1;
  } finally {
    await stopPrograms();
    removeScratch();
  }
}
