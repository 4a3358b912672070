import { hassilFiles, sentenceFiles } from "#hub/sentences/load";
import type { Profile } from "#shared/settings/profile";

/** It names a site and has no sentences, so it needs neither training nor a speech model. */
export function isOfSatellite(profile: Profile): boolean {
  const files = [...sentenceFiles(profile), ...hassilFiles(profile)];
  return !!profile.places["satellite.site"] && !profile.settings["home-assistant.url"] && files.length === 0;
}
