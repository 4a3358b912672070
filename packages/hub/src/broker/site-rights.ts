import { ALL_SITES, matchTopic, topics } from "#shared/mqtt/topics";

export interface Publication {
  topic: string;
  payload: Buffer | string;
  retain?: boolean;
}

/** All rooms share these, and only the payload says whose a message is. */
const SHARED_TOPICS = [
  topics.wake("+"),
  topics.stopListening,
  topics.startSession,
  topics.sayFinished,
  topics.error("audioServer/play"),
  ...(["hotword", "asr"] as const).flatMap((service) => [topics.toggle(service, true), topics.toggle(service, false)]),
];
const FOR_EVERYONE = [topics.hubStatus, topics.watching, topics.siteSet(ALL_SITES)];

/** One message is weighed for every room, but parsed once. */
const namedSites = new WeakMap<Buffer, unknown>();

export function mayPublish(siteId: string, { topic, payload, retain }: Publication): boolean {
  if (topic === topics.siteState(siteId) || topic === topics.siteStatus(siteId)) return true;
  if (retain) return false;
  if (topic === topics.siteLevel(siteId) || topic === topics.siteListen(siteId)) return true;
  if (topic.startsWith(`hermes/audioServer/${siteId}/`)) return true;
  return SHARED_TOPICS.some((filter) => matchTopic(filter, topic)) && siteNamedIn(payload) === siteId;
}

export function mayReceive(siteId: string, { topic, payload }: Publication): boolean {
  if (FOR_EVERYONE.includes(topic)) return true;
  const owner = /^(?:hermes\/audioServer|earshot\/site)\/([^/]*)\//.exec(topic)?.[1];
  if (owner !== undefined) return owner === siteId;
  return /^(hermes|rhasspy)\//.test(topic) && siteNamedIn(payload) === siteId;
}

function siteNamedIn(payload: Buffer | string): unknown {
  if (typeof payload === "string") return undefined;
  if (!namedSites.has(payload)) namedSites.set(payload, parseSite(payload));
  return namedSites.get(payload);
}

function parseSite(payload: Buffer): unknown {
  try {
    // As the hub reads it.
    return JSON.parse(payload.toString()).siteId || "default";
  } catch {
    return undefined;
  }
}
