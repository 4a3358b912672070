import { deserialize, serialize } from "node:v8";
import { readCache, writeCache } from "#shared/base/cache";
import { ProfileError } from "#shared/base/errors";
import { VERSION } from "#shared/base/version";
import type { Profile } from "#shared/settings/profile";
import { type TrainedProfile, type TrainingOptions, trainProfile } from "./training.js";

const KIND = "last-good-sentences";

/** Caches sentences that compiled, for `trainOrLastGood` to fall back on. */
export function keepAsLastGood({ profile, sentences }: TrainedProfile): void {
  writeCache(KIND, [profile.directory], VERSION, serialize(sentences).toString("base64"));
}

/**
 * Trains the profile or, if its sentences are faulty, the last good ones, so that a typo does not stop the hub at its
 * next restart. Faulty settings still throw.
 */
export async function trainOrLastGood(profile: Profile, options: TrainingOptions = {}): Promise<TrainedProfile> {
  try {
    return await trainProfile(profile, options);
  } catch (error) {
    const kept = readCache<string>(KIND, [profile.directory], VERSION);
    if (!(error instanceof ProfileError) || !kept || error.faults.some(isOfSetting(profile, options))) throw error;
    try {
      const trained = await trainProfile(profile, { loaded: deserialize(Buffer.from(kept, "base64")) });
      return { ...trained, isOutdated: true };
    } catch {
      throw error;
    }
  }
}

function isOfSetting({ places }: Profile, { faults = [] }: TrainingOptions): (fault: { file: string }) => boolean {
  return ({ file }) => faults.length > 0 || Object.values(places).some((place) => place.file === file);
}
