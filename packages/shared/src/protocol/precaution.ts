import type { Problem } from "./problem.js";
import { topics } from "./topics.js";

/** Nobody chose this mute, so it is a problem until someone confirms or ends it. */
export function mutedAsPrecaution(siteId: string, lostFile: string): Problem {
  return {
    kind: "muted",
    detail: `It is muted as a precaution, because ${lostFile} could not be read.`,
    fix: `Unmute it on the hub's page, or publish {"muted": false} on ${topics.siteSet(siteId)}.`,
  };
}
