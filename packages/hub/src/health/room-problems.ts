import type { SiteState } from "#shared/protocol/messages";
import type { Problem } from "#shared/protocol/problem";
import { topics } from "#shared/protocol/topics";
import type { Site } from "../sites/sites.js";

/** A room that someone has muted is not meant to hear, and one that plays a recording is meant to end. */
export function problemsOfRoom({ id, isOnline, state }: Site): Problem[] {
  if (state.recording) return [];
  if (!isOnline && !(state.simple && state.muted)) {
    const detail = state.simple ? "It has stopped sending audio." : "Its satellite is offline.";
    const fix = `Check its power and network. If it is gone for good, remove it on the hub's page, or publish on ${topics.siteRemove(id)}.`;
    return [{ kind: "offline", site: id, detail, fix }];
  }
  return problemsOfState(id, state);
}

/** Those of a room that is online. */
export function problemsOfState(id: string, state: Partial<SiteState>): Problem[] {
  const { microphone = "ok" } = state;
  const problems = (state.problems ?? []).map((problem) => ({ ...problem, site: id }));
  if (microphone === "ok" || state.muted) return problems;
  const fix = state.simple ? "Check the device's microphone, and restart it." : 'Run "earshot doctor" on its machine.';
  return [{ kind: "microphone", site: id, detail: microphone, fix }, ...problems];
}
