import { existsSync, statSync } from "node:fs";
import { audioFrom } from "#shared/audio/source";
import { NetworkError } from "#shared/base/errors";
import { type Log, rateLimitedLog } from "#shared/base/log";
import type { Profile } from "#shared/settings/profile";
import { milliseconds } from "#shared/settings/schema";
import type { WakeDetectors } from "#shared/wake/wake-detector";
import { listenForWake } from "#shared/wake/wake-stream";
import { inBursts } from "./devices/bursts.js";
import { steadyMicrophone } from "./devices/steady-microphone.js";
import { watchedPipe } from "./devices/watched-pipe.js";
import { Room } from "./room.js";

/** How long a recording waits at a pause for the hub to end the command. After that, the hub is sent more audio. */
const ENDPOINT_WAIT_MS = 2000;

export interface SatelliteOptions {
  profile: Profile;
  newDetector: WakeDetectors;
  log: Log;
  /** Stops the satellite. */
  signal: AbortSignal;
  /** A file, or "-" for stdin, in place of the microphone. */
  audioSource?: string;
  onMicrophoneFault?: (fault: string) => void;
  /** Called when the microphone starts to deliver audio. */
  onListening?: () => void;
}

/** Runs a satellite until the signal aborts, or until the audio source has ended and its last command is answered. */
export async function runSatellite(options: SatelliteOptions): Promise<void> {
  const { audioSource } = options;
  const isRecording = audioSource !== undefined && !isPipe(audioSource);
  const room = new Room({ ...options, hasMicrophone: audioSource === undefined, isRecording });
  try {
    await (audioSource === undefined ? runOnMicrophone(room, options) : runOnSource(room, audioSource, options));
  } finally {
    await room.close();
  }
}

function isPipe(source: string): boolean {
  if (source === "-") return true;
  // Reading reports a source that is missing or a folder.
  const stats = existsSync(source) ? statSync(source) : undefined;
  return stats !== undefined && !stats.isFile() && !stats.isDirectory();
}

async function runOnMicrophone(room: Room, options: SatelliteOptions): Promise<void> {
  const { profile, signal } = options;
  const log = rateLimitedLog(options.log);
  const {
    onMicrophoneFault = (fault) => log.warn(`${fault} Trying again until it works.`, { event: "microphone-fault" }),
  } = options;
  const { onListening = () => log.info(`Listening at ${room.siteId}.`) } = options;
  const report = (fault: string | undefined): void => {
    if (fault) onMicrophoneFault(fault);
    else onListening();
    room.noteMicrophone(fault);
  };
  const audio = steadyMicrophone(profile.settings, signal, report, () => room.abortAudio());
  await feedLive(room, audio);
}

async function runOnSource(room: Room, source: string, { signal, profile, log }: SatelliteOptions): Promise<void> {
  const rest = audioFrom(source, signal);
  // Read the first chunk early, so that a bad file fails at once. A good file then waits for the broker and the hub.
  const first = await rest.next();
  const audio = (async function* () {
    if (!first.done) yield first.value;
    yield* rest;
  })();
  await room.until(() => room.connection.isUp);
  await room.until(() => room.isHubOnline, milliseconds(profile.settings, "limits.command-age-seconds"));
  if (signal.aborted) return;
  const report = (fault: string | undefined): void => {
    if (fault) log.warn(fault, { event: "microphone-fault" });
    room.noteMicrophone(fault);
  };
  await (isPipe(source) ? feedLive(room, watchedPipe(audio, report)) : feedRecording(room, audio));
  await room.until(() => room.isSettled);
  if (room.lostCommands > 0) throw new NetworkError(`${room.lostCommands} of the commands in ${source} got no answer.`);
}

async function feedLive(room: Room, audio: AsyncIterable<Int16Array>): Promise<void> {
  const chunks = inBursts(audio, () => room.isSettled);
  for await (const wakeFrame of listenForWake(withoutOwnSound(chunks, room), room.frontEnd)) room.push(wakeFrame);
  room.endAudio();
}

/**
 * Cancels echo, and drops audio while the input is blocked. Dropped audio is not replaced by silence, which would lower
 * the noise floor and make background noise look like speech.
 */
async function* withoutOwnSound(audio: AsyncIterable<Int16Array>, room: Room): AsyncGenerator<Int16Array> {
  for await (const chunk of audio) {
    room.levels.meter.note(chunk);
    const cleaned = await room.frontEnd.cancelEcho(chunk);
    if (!room.isInputBlocked) yield cleaned;
  }
}

/** Feeds a file to the room, waiting for the reply after each command, so that one file can hold a whole dialogue. */
async function feedRecording(room: Room, audio: AsyncIterable<Int16Array>): Promise<void> {
  for await (const wakeFrame of listenForWake(audio, room.frontEnd)) {
    const pausedSession = room.push(wakeFrame);
    if (pausedSession === undefined) continue;
    await room.until(() => room.isCaptured(pausedSession), ENDPOINT_WAIT_MS);
    await room.until(() => room.isListening || room.isSettled);
  }
  room.endAudio();
}
