import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { decodeWav } from "#shared/audio/decode";
import { toRawBytes } from "#shared/audio/wav";
import type { SiteState } from "#shared/protocol/messages";
import { sound } from "./audio.js";
import type { TestHouse } from "./house.js";
import { earshot, folderWith, type Program } from "./processes.js";

/** It keeps what it is given. A sound of over 20 kB goes on playing for as long as the file "hold" is there. */
const PLAYER = `#!/bin/sh
cd "$(dirname "$0")"; cat > "$$"; size=$(wc -c < "$$"); mv "$$" "$(date +%s%N).wav"
while [ -f hold ] && [ "$size" -gt 20000 ]; do sleep 0.02; done`;

export interface TestRoom {
  satellite: Program;
  folder: string;
  /** Resolves once the satellite has read nearly all of it. */
  feed(...parts: Parameters<typeof sound>): Promise<unknown>;
  played(): Int16Array[];
  hold(isHeld: boolean): void;
  state(): SiteState;
}

/** A satellite process that hears what it is fed. */
export async function startRoom(
  { url, bus }: Pick<TestHouse, "url" | "bus">,
  site: string,
  flags = ["-a", "-"],
  env: NodeJS.ProcessEnv = {},
): Promise<TestRoom> {
  const folder = folderWith({ play: PLAYER, led: '#!/bin/sh\necho "$1 $2" >> "$(dirname "$0")/states"' });
  const settings = {
    EARSHOT_AUDIO_PLAY_COMMAND: join(folder, "play"),
    EARSHOT_SATELLITE_STATE_COMMAND: `${join(folder, "led")} ring`,
  };
  const satellite = earshot(["satellite", "--broker", url, "--site", site, ...flags], { ...settings, ...env });
  const room: TestRoom = {
    satellite,
    folder,
    feed: (...parts) => new Promise((resolve) => satellite.child.stdin.write(toRawBytes(sound(...parts)), resolve)),
    played: () =>
      readdirSync(folder)
        .filter((name) => name.endsWith(".wav"))
        .sort()
        .map((name) => decodeWav(readFileSync(join(folder, name)))),
    hold: (isHeld) =>
      isHeld ? writeFileSync(join(folder, "hold"), "") : rmSync(join(folder, "hold"), { force: true }),
    state: () => bus.json(`earshot/site/${site}/state`).at(-1),
  };
  onTestFinished(() => {
    room.hold(false);
    return satellite.stop();
  });
  void room.feed(1);
  await bus.waitFor(`earshot/site/${site}/state`);
  return room;
}
