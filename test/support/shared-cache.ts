import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** With a cache for each test file, every one would spend seconds on learning the same dictionary. */
export default function shareCache(): () => void {
  const folder = mkdtempSync(join(tmpdir(), "earshot-cache-"));
  process.env.SHARED_TEST_CACHE = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}
