import { basename } from "node:path";
import { SingleBar } from "cli-progress";
import { chooseEngine, wantedEngine } from "#hub/asr/engines/choice";
import { speechDownloads, voiceDownload, wakeWordDownloads } from "#hub/profile/downloads";
import { findVoice } from "#hub/tts/engines/piper/voices";
import { causeOf, NetworkError } from "#shared/base/errors";
import type { Log } from "#shared/base/log";
import { type Download, download, isDownloaded } from "#shared/models/download";
import type { Profile } from "#shared/settings/profile";
import { hasSphinxModel } from "#shared/sphinx/model-files";
import { isOfSatellite } from "./satellite-profile.js";

const MEGABYTE = 1e6;
/** Where a download is only offered, a network that swallows packets must not hold up the start for long. */
const OFFER_SECONDS = 15;

/** A model that could not be fetched, and what the user loses by that. */
interface Failure {
  error: unknown;
  loss?: string;
  isInsistedOn: boolean;
}

/**
 * Fetches every model that the profile calls for, and gives the number of files. It throws if one cannot be had,
 * unless that is a speech model or a voice which the settings do not insist on, and only the network is at fault.
 */
export async function fetchModels(profile: Profile, log: Log, { withVoice = true } = {}): Promise<number> {
  const limitSeconds = profile.settings["limits.service-seconds"];
  const failures: Failure[] = [];
  const count =
    (await fetchFiles(wakeWordDownloads(profile), limitSeconds, log)) +
    (await fetchSpeechModel(profile, limitSeconds, log, failures)) +
    (withVoice ? await fetchVoice(profile, limitSeconds, log, failures) : 0);
  const fatal = failures.find(({ error, isInsistedOn }) => isInsistedOn || /SHA-256|disk is full/.test(causeOf(error)));
  if (fatal) throw new NetworkError(describeFailures(failures, fatal));
  if (failures.length > 0) log.warn(describeFailures(failures));
  return count;
}

/** Fetches the speech model and the voice if they are missing. Without a network it says what that means, and goes on. */
export async function offerSpeechModel(profile: Profile, log: Log): Promise<void> {
  const failures: Failure[] = [];
  try {
    if (!hasWantedEngine(profile)) await fetchSpeechModel(profile, OFFER_SECONDS, log, failures);
    if (!hasVoice(profile)) await fetchVoice(profile, OFFER_SECONDS, log, failures);
    if (failures.length > 0) log.warn(describeFailures(failures));
  } catch (error) {
    log.warn(causeOf(error));
  }
}

function describeFailures(failures: Failure[], { error } = failures[0]): string {
  const losses = failures.flatMap(({ loss }) => loss ?? []);
  return [causeOf(error), ...losses, "To try again, run: earshot download-profile"].join(" ");
}

function hasWantedEngine(profile: Profile): boolean {
  try {
    return chooseEngine(profile).name === wantedEngine(profile).name;
  } catch {
    return false;
  }
}

function hasVoice({ settings, directory }: Profile): boolean {
  try {
    findVoice(settings, directory);
    return true;
  } catch {
    return false;
  }
}

/** Whether the hub answered, and only lacks this model. Another one may then be tried. */
function isLacking(error: unknown): boolean {
  return /status 40[134]/.test(causeOf(error));
}

async function fetchSpeechModel(
  profile: Profile,
  limitSeconds: number,
  log: Log,
  failures: Failure[],
): Promise<number> {
  let failure: unknown;
  for (const { name, files } of isOfSatellite(profile) ? [] : speechDownloads(profile)) {
    try {
      const count = await fetchFiles(files, limitSeconds, log, name);
      await prepare(profile);
      return count;
    } catch (error) {
      failure ??= error;
      if (!isLacking(error)) break;
    }
  }
  if (failure === undefined) return 0;
  const { settings } = profile;
  const hasStandIn = hasSphinxModel(profile);
  const loss = `Without the ${wantedEngine(profile).title} model, ${hasStandIn ? "commands from across a room are heard poorly" : "no speech is heard in this language"}.`;
  const isInsistedOn =
    !hasStandIn || settings["speech-to-text.engine"] !== "auto" || settings["speech-to-text.model"] !== undefined;
  failures.push({ error: failure, loss: hasWantedEngine(profile) ? undefined : loss, isInsistedOn });
  return 0;
}

async function fetchVoice(profile: Profile, limitSeconds: number, log: Log, failures: Failure[]): Promise<number> {
  const voice = isOfSatellite(profile) ? undefined : voiceDownload(profile);
  if (!voice || voice.files.every(isDownloaded)) return 0;
  try {
    // A network that is down is not waited for twice.
    if (failures.length > 0 && !isLacking(failures[0].error)) throw failures[0].error;
    return await fetchFiles(voice.files, limitSeconds, log, voice.name);
  } catch (error) {
    const { "text-to-speech.engine": engine, "text-to-speech.voice": named } = profile.settings;
    const loss = `Without the Piper voice ${voice.name}, replies ${engine ? "are not spoken" : "sound like a machine"}.`;
    failures.push({ error, loss, isInsistedOn: (engine ?? named) !== undefined });
    return 0;
  }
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
