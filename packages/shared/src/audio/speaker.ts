import { causeOf, DeviceError } from "../base/errors.js";
import { findProgram, runProgram, splitCommand } from "../base/program.js";
import type { Settings } from "../settings/schema.js";

const PLAYERS = ["aplay -q -t wav", "play -q -t wav -"];
const LONGEST_SOUND_SECONDS = 3600;

/** Plays a WAV with `audio.play-command`, or else with aplay or sox. Resolves when the player exits. */
export async function play(
  wav: Buffer,
  settings: Settings,
  limitSeconds = LONGEST_SOUND_SECONDS,
  signal?: AbortSignal,
): Promise<void> {
  const command = settings["audio.play-command"] ?? PLAYERS.find((player) => findProgram(player.split(" ")[0]));
  if (!command)
    throw new DeviceError("There is no player. Install aplay (Debian: alsa-utils) or sox, or set audio.play-command.");
  const [program, ...args] = splitCommand(command);
  await runProgram(program, args, { input: wav, limitSeconds, signal }).catch((error) => {
    throw new DeviceError(`The player ${program} ${causeOf(error)}.`);
  });
}
