import { basename } from "node:path";
import { SingleBar } from "cli-progress";
import { chooseEngine, wantedEngine } from "#hub/asr/engines/choice";
import { speechDownloads, wakeWordDownloads } from "#hub/profile/downloads";
import { causeOf, NetworkError } from "#shared/base/errors";
import type { Log } from "#shared/base/log";
import { type Download, download, isDownloaded } from "#shared/models/download";
import type { Profile } from "#shared/settings/profile";
import { isOfSatellite } from "./satellite-profile.js";

const MEGABYTE = 1e6;
/** Where a download is only offered, a network that swallows packets must not hold up the start for long. */
const OFFER_SECONDS = 15;

/**
 * Fetches every model that the profile calls for, and gives the number of files. It throws if one cannot be had,
 * unless that is a speech model which the settings do not insist on, and only the network is at fault.
 */
export async function fetchModels(profile: Profile, log: Log): Promise<number> {
  const { settings } = profile;
  const limitSeconds = settings["limits.service-seconds"];
  const count = await fetchFiles(wakeWordDownloads(profile), limitSeconds, log);
  try {
    return count + (await fetchSpeechModel(profile, limitSeconds, log));
  } catch (error) {
    const isInsistedOn = settings["speech-to-text.engine"] !== "auto" || settings["speech-to-text.model"];
    if (isInsistedOn || /SHA-256|disk is full/.test(causeOf(error))) throw error;
    log.warn(causeOf(error));
    return count;
  }
}

/** Fetches the speech model if there is none yet. Without a network it says what that means, and goes on. */
export async function offerSpeechModel(profile: Profile, log: Log): Promise<void> {
  if (hasWantedEngine(profile)) return;
  await fetchSpeechModel(profile, OFFER_SECONDS, log).catch((error) => log.warn(causeOf(error)));
}

function hasWantedEngine(profile: Profile): boolean {
  try {
    return chooseEngine(profile).name === wantedEngine(profile).name;
  } catch {
    return false;
  }
}

async function fetchSpeechModel(profile: Profile, limitSeconds: number, log: Log): Promise<number> {
  let failure: unknown;
  for (const { name, files } of isOfSatellite(profile) ? [] : speechDownloads(profile)) {
    try {
      const count = await fetchFiles(files, limitSeconds, log, name);
      await prepare(profile);
      return count;
    } catch (error) {
      failure ??= error;
      // The next model is for a hub that lacks this one, not for a network that is down.
      if (!/status 40[134]/.test(causeOf(error))) break;
    }
  }
  if (failure === undefined) return 0;
  const { title } = wantedEngine(profile);
  const loss = hasWantedEngine(profile)
    ? ""
    : ` Without the ${title} model, commands from across a room are heard poorly.`;
  throw new NetworkError(`${causeOf(failure)}${loss} To try again, run: earshot download-profile`);
}

/** Converting takes time and memory, which the hub is then spared. */
async function prepare(profile: Profile): Promise<void> {
  const engine = wantedEngine(profile);
  await engine.prepare?.(engine.findModel?.(profile));
}

async function fetchFiles(files: Download[], limitSeconds: number, log: Log, model?: string): Promise<number> {
  const wanted = files.filter((file) => !isDownloaded(file));
  for (const file of wanted) {
    if (!model) log.info(`Downloading ${file.url}${file.licence ? `, under the licence ${file.licence}` : ""}`);
    const format = `${model ?? basename(file.path)} [{bar}] {percentage} %, {value} of {total} MB`;
    const bar = new SingleBar({
      format,
      stream: process.stderr,
      noTTYOutput: true,
      notTTYSchedule: 10_000,
      linewrap: true,
      barsize: 24,
    });
    const onProgress = (bytes: number, total = 0): void => {
      if (total < 5 * MEGABYTE) return;
      if (!bar.isActive) bar.start(Math.round(total / MEGABYTE), 0);
      bar.update(Math.round(bytes / MEGABYTE));
    };
    await download(file, { limitSeconds, onProgress }).finally(() => bar.stop());
  }
  return wanted.length;
}
