import type { EventEmitter } from "node:events";
import { startHub as startTrainedHub } from "#hub/hub";
import { trainProfile } from "#hub/profile/training";
import { runSatellite } from "#satellite/satellite";
import { describeFault } from "#shared/base/errors";
import type { IntentMessage, RejectedMessage } from "#shared/protocol/messages";
import { loadWakeDetectors } from "#shared/wake/load-detectors";
import { type Options, resolveOptions } from "./options.js";

export interface Hub
  extends EventEmitter<{ intent: [IntentMessage]; rejected: [RejectedMessage]; listening: [siteId: string] }> {
  brokerUrl: string;
  /** Where voice apps connect, if they can. */
  appsUrl?: string;
  /** Where the page and the HTTP API are, if they are served. */
  pageUrl?: string;
  stop(): Promise<void>;
}

export interface Satellite {
  /** Resolves when it was stopped, or its audio source has ended and its last command is answered. */
  finished: Promise<void>;
  stop(): Promise<void>;
}

/** Resolves once the hub takes commands. The signal gives up the wait for an outside broker. */
export async function startHub(options: Options & { signal?: AbortSignal } = {}): Promise<Hub> {
  const { profile, log } = resolveOptions(options);
  const trained = await trainProfile(profile);
  for (const notice of trained.notices) log.warn(describeFault(notice));
  const hub = await startTrainedHub(trained, log);
  await hub.whenOnline(options.signal).catch(async (error) => {
    await hub.stop();
    throw error;
  });
  return Object.assign(hub, { appsUrl: hub.addresses.get("apps")?.url, wyomingUrl: hub.addresses.get("wyoming")?.url });
}

/** `audioSource` is the path of a file or pipe, in the place of the microphone. */
export async function startSatellite(options: Options & { audioSource?: string } = {}): Promise<Satellite> {
  const { profile, log } = resolveOptions(options);
  const newDetector = await loadWakeDetectors(profile, [], log);
  const controller = new AbortController();
  const finished = runSatellite({
    profile,
    newDetector,
    log,
    audioSource: options.audioSource,
    signal: controller.signal,
  });
  const stop = (): Promise<void> => {
    controller.abort();
    return finished;
  };
  return { finished, stop };
}
