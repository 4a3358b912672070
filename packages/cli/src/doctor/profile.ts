import { chooseEngine, describeEngine, loadEngine, standIn } from "#hub/asr/engines/choice";
import { credentialsFile } from "#hub/broker/credentials";
import { integrationNotices } from "#hub/integrations/index";
import { trainProfile } from "#hub/profile/training";
import type { Fault } from "#shared/base/errors";
import { silentLog } from "#shared/base/log";
import { tryStorage } from "#shared/base/storage-check";
import { storageDirectory } from "#shared/base/stored-file";
import type { Profile } from "#shared/settings/profile";
import { loadWakeDetectors } from "#shared/wake/load-detectors";
import { isOfSatellite } from "../satellite-profile.js";
import { type Finding, fault, faultOf, ok, warning } from "./finding.js";

export function findingOf(check: string, status: Finding["status"], { file, line, cause, fix }: Fault): Finding {
  return { check, status, detail: `${file}${line ? `:${line}` : ""}: ${cause}.`, fix: `${fix}.` };
}

export async function checkSpeechEngine(profile: Profile): Promise<Finding[]> {
  if (isOfSatellite(profile)) return [ok("speech-engine", "A satellite needs none: its hub hears the commands.")];
  let engine = chooseEngine(profile);
  try {
    await loadEngine(engine, 1);
  } catch (error) {
    engine = standIn(profile, error);
  }
  const detail = describeEngine(engine);
  if (!engine.fix) return [ok("speech-engine", detail)];
  return [(engine.isFault ? fault : warning)("speech-engine", detail, `${engine.fix}.`)];
}

export async function checkVocabulary(profile: Profile): Promise<Finding[]> {
  if (isOfSatellite(profile))
    return [
      ok("vocabulary", "There are no sentences here. A satellite needs none, but a hub does."),
      ...profile.notices.map((notice) => findingOf("settings", "warning", notice)),
    ];
  const trained = await trainProfile(profile, { isStrict: true });
  const { graph } = trained;
  const notices = [...trained.notices, ...(await integrationNotices(trained))];
  const warnings = notices.map((notice) => findingOf("vocabulary", "warning", notice));
  return [ok("vocabulary", `${profile.directory} gives ${graph.starts.size} intents.`), ...warnings];
}

export async function checkWakeWord(profile: Profile): Promise<Finding[]> {
  const warnings: Finding[] = [];
  const warn = (notice: string): void => {
    const [detail, ...fix] = notice.split(/(?<=\.) /);
    warnings.push(warning("wake-word", detail, fix.join(" ")));
  };
  await loadWakeDetectors(profile, [], { ...silentLog, warn });
  const { "wake-word.model": model, "wake-word.phrase": phrases, "wake-word.verify": isVerified } = profile.settings;
  const stages = model || !isVerified ? "It has no second stage." : "A hub with Whisper checks each call.";
  return [ok("wake-word", `It is "${model ?? phrases.join('" or "')}". ${stages}`), ...warnings];
}

export async function checkStorage(profile: Profile): Promise<Finding[]> {
  const problems = tryStorage(storageDirectory(profile));
  if (problems.length > 0) return problems.map(faultOf);
  const { size } = credentialsFile(profile).read();
  return [ok("storage", `${storageDirectory(profile)} can be written, and has credentials for ${size} satellites.`)];
}
