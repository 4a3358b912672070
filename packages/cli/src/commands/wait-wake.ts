import { loadLocalChecker } from "#hub/asr/local-checker";
import { FRAMES_PER_SECOND } from "#shared/audio/pcm";
import { listenForWake } from "#shared/wake/wake-stream";
import { type Command, sourceOptions, wakeOptions, wholeNumber, withOptions } from "../command.js";
import type { Context } from "../context.js";
import { printJson } from "../streams.js";

export function describe(command: Command): Command {
  return withOptions(command, ...wakeOptions, ...sourceOptions)
    .description("Print a line each time the wake word is spoken")
    .option("-c, --exit-count <n>", "exit after so many", wholeNumber);
}

export async function run(
  context: Context,
  { audioSource, exitCount }: { audioSource?: string; exitCount?: number },
): Promise<void> {
  const { profile, newDetector } = await context.loadDetectors();
  const detector = newDetector(await loadLocalChecker(profile, context.log));
  let [frames, count] = [0, 0];
  for await (const { detection } of listenForWake(context.audio(audioSource), detector)) {
    frames++;
    if (!detection) continue;
    const { keyword, confidence } = detection;
    printJson({ keyword, detect_seconds: frames / FRAMES_PER_SECOND, detect_timestamp: Date.now() / 1000, confidence });
    if (++count === exitCount) return;
  }
}
