/** Commands that a test cannot run, with the reason. Their syntax, Earshot's flags and npm's scripts are still checked. */
export const COMMANDS_NOT_RUN: [command: RegExp, reason: string][] = [
  [/^(sudo|apt) /, "needs root, and changes the machine"],
  [/^git clone |^npm (ci|install)$/, "needs the network; the checkout stands in for the clone"],
  [/^npm (start|test|run)\b|^npx vitest /, "installs into the checkout and rebuilds it, or is a test run or benchmark"],
  [/^docker compose |^cd deploy$/, "needs Docker and its images"],
  [/^(arecord|aplay|sox -d) /, "needs a sound card"],
];

/** Blocks that are no command or sample for a user. */
export const BLOCKS_NOT_RUN: [page: RegExp, language: RegExp, reason: string][] = [
  [/./, /^mermaid$/, "a diagram"],
  [/architecture/, /^ts$/, "test/extending.test.ts runs these"],
];
