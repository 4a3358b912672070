import { hassilFiles, sentenceFiles } from "#hub/sentences/load";
import type { Profile } from "#shared/settings/profile";

/** Whether a profile is for a satellite only: it names a site and has no sentences, so it needs no speech model. */
export function isOfSatellite(profile: Profile): boolean {
  const files = [...sentenceFiles(profile), ...hassilFiles(profile)];
  return !!profile.places["satellite.site"] && !profile.settings["home-assistant.url"] && files.length === 0;
}
