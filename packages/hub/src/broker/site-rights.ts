import { siteClaims } from "#shared/protocol/messages";
import { ALL_SITES, matchTopic, topics } from "#shared/protocol/topics";

export interface Publication {
  topic: string;
  payload: Buffer | string;
  retain?: boolean;
}

/** Topics that all sites publish on. Only the siteId in the payload says whose a message is. */
const SHARED_TOPICS = [
  topics.wake("+"),
  topics.stopListening,
  topics.startSession,
  topics.sayFinished,
  topics.error("audioServer/play"),
  ...(["hotword", "asr"] as const).flatMap((service) => [topics.toggle(service, true), topics.toggle(service, false)]),
];
const OWN_TOPICS = [topics.siteLevel, topics.siteListen, topics.siteCandidate, topics.siteStop];
const FOR_EVERYONE = [topics.hubStatus, topics.verifier, topics.watching, topics.siteSet(ALL_SITES)];

type Claims = { siteId: string; hasSlots: boolean } | undefined;

/** Caches parsed payloads, because one message is checked for every satellite. */
const parsed = new WeakMap<Buffer, Claims>();

/** Whether a satellite may publish a message: only for its own site, and retained only for its state and status. */
export function mayPublish(siteId: string, { topic, payload, retain }: Publication): boolean {
  if (topic === topics.siteState(siteId) || topic === topics.siteStatus(siteId)) return true;
  if (retain) return false;
  if (OWN_TOPICS.some((topicOf) => topic === topicOf(siteId))) return true;
  if (topic.startsWith(`hermes/audioServer/${siteId}/`)) return true;
  const claims = SHARED_TOPICS.some((filter) => matchTopic(filter, topic)) ? claimsOf(payload) : undefined;
  return claims?.siteId === siteId && !claims.hasSlots;
}

/** Whether a satellite may receive a message: only one for its own site, or for all sites. */
export function mayReceive(siteId: string, { topic, payload }: Publication): boolean {
  if (FOR_EVERYONE.includes(topic)) return true;
  const owner = /^(?:hermes\/audioServer|earshot\/site)\/([^/]*)\//.exec(topic)?.[1];
  if (owner !== undefined) return owner === siteId;
  return /^(hermes|rhasspy)\//.test(topic) && claimsOf(payload)?.siteId === siteId;
}

function claimsOf(payload: Buffer | string): Claims {
  if (typeof payload === "string") return undefined;
  if (!parsed.has(payload)) parsed.set(payload, parseClaims(payload));
  return parsed.get(payload);
}

/** Reads the site as the hub does. `hasSlots` flags customEntities, which would add unspoken slots to the intent. */
function parseClaims(payload: Buffer): Claims {
  try {
    const { siteId, customEntities } = siteClaims.parse(JSON.parse(payload.toString()));
    return { siteId, hasSlots: Object.keys(customEntities ?? {}).length > 0 };
  } catch {
    return undefined;
  }
}
