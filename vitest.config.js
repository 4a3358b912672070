import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["packages/**/*.test.ts", "test/**/*.test.ts"],
    globalSetup: "test/support/shared-cache.ts",
    setupFiles: ["test/support/set-up.ts"],
    // The scenarios mostly wait for other processes, so every core can take a file.
    maxWorkers: "100%",
    // Only a guard against hangs: no test measures time.
    testTimeout: 90_000,
    hookTimeout: 90_000,
  },
});
