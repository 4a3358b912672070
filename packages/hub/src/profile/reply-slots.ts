import type { Fault } from "#shared/base/errors";
import { didYouMean } from "#shared/base/suggest";
import { isIntegrationIntent } from "#shared/settings/integrations";
import { placeOf } from "#shared/settings/profile";
import type { SentenceGraph } from "../sentences/graph.js";
import type { TrainedSentences } from "../sentences/trained.js";

const IN_EVERY_REPLY = ["time", "date", "room"];

/** The placeholders in `dialogue.replies` that their intent never fills. */
export function unknownReplySlots({ profile, graph }: TrainedSentences): Fault[] {
  return Object.entries(profile.settings["dialogue.replies"]).flatMap(([intent, replies]) => {
    const start = graph.starts.get(intent);
    // An integration may bring sentences with further slots when the hub runs.
    const isOpen = isIntegrationIntent(intent) && (profile.settings["timers.enabled"] || !intent.endsWith("Timer"));
    // The built-in alarms and reminders add nothing to an intent that the user has.
    if (start === undefined || (isOpen && !/(Alarm|Reminder)$/.test(intent))) return [];
    const known = new Set([...slotsFrom(graph, start), ...IN_EVERY_REPLY]);
    const named = new Set([...replies.join("\n").matchAll(/\{([^{}\s]+)\}/g)].map(([, name]) => name));
    return [...named]
      .filter((name) => !known.has(name))
      .map((name) => ({
        ...placeOf(profile, "dialogue.replies"),
        cause: `a reply to ${intent} has {${name}}, but that intent has no such slot`,
        fix: `${didYouMean(name, known)}Use one of ${[...known].join(", ")}`,
      }));
  });
}

function* slotsFrom({ arcs }: SentenceGraph, start: number): Generator<string> {
  const reached = new Set([start]);
  for (const state of reached) {
    for (const { to, step } of arcs[state]) {
      reached.add(to);
      if (step?.kind !== "close") continue;
      if (step.mark.tag !== undefined) yield step.mark.tag;
      yield* Object.keys(step.mark.slots ?? {});
    }
  }
}
