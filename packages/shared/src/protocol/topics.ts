/** Every topic that Earshot uses. Pass "+" for an id to get the filter for all of them. */
export const topics = {
  wake: (wakewordId: string): string => `hermes/hotword/${wakewordId}/detected`,
  toggle: (service: Service, isOn: boolean): string => `hermes/${service}/toggle${isOn ? "On" : "Off"}`,
  audioFrame: (siteId: string): string => `hermes/audioServer/${siteId}/audioFrame`,
  sessionFrame: (siteId: string, sessionId: string): string =>
    `hermes/audioServer/${siteId}/${sessionId}/audioSessionFrame`,
  playBytes: (siteId: string, requestId: string): string => `hermes/audioServer/${siteId}/playBytes/${requestId}`,
  playFinished: (siteId: string): string => `hermes/audioServer/${siteId}/playFinished`,
  setVolume: "rhasspy/audioServer/setVolume",
  startListening: "hermes/asr/startListening",
  stopListening: "hermes/asr/stopListening",
  recordingFinished: "rhasspy/asr/recordingFinished",
  textCaptured: "hermes/asr/textCaptured",
  audioCaptured: (siteId: string, sessionId: string): string => `rhasspy/asr/${siteId}/${sessionId}/audioCaptured`,
  query: "hermes/nlu/query",
  intentParsed: "hermes/nlu/intentParsed",
  hermesIntent: (name: string): string => `hermes/intent/${name}`,
  notRecognized: "hermes/nlu/intentNotRecognized",
  say: "hermes/tts/say",
  sayFinished: "hermes/tts/sayFinished",
  startSession: "hermes/dialogueManager/startSession",
  sessionQueued: "hermes/dialogueManager/sessionQueued",
  sessionStarted: "hermes/dialogueManager/sessionStarted",
  continueSession: "hermes/dialogueManager/continueSession",
  endSession: "hermes/dialogueManager/endSession",
  sessionEnded: "hermes/dialogueManager/sessionEnded",
  sessionNotRecognized: "hermes/dialogueManager/intentNotRecognized",
  configure: "hermes/dialogueManager/configure",
  error: (service: "nlu" | "tts" | "dialogueManager" | "audioServer/play"): string => `hermes/error/${service}`,

  intent: (name: string): string => `earshot/intent/${name}`,
  rejected: "earshot/rejected",
  hubStatus: "earshot/hub/status",
  hubHealth: "earshot/hub/health",
  vocabulary: "earshot/hub/vocabulary",
  siteStatus: (siteId: string): string => `earshot/site/${siteId}/status`,
  siteState: (siteId: string): string => `earshot/site/${siteId}/state`,
  siteSet: (siteId: string): string => `earshot/site/${siteId}/set`,
  siteSay: (siteId: string): string => `earshot/site/${siteId}/say`,
  siteListen: (siteId: string): string => `earshot/site/${siteId}/listen`,
  siteAnswering: (siteId: string): string => `earshot/site/${siteId}/answering`,
  siteRemove: (siteId: string): string => `earshot/site/${siteId}/remove`,
  siteEvent: (siteId: string): string => `earshot/site/${siteId}/event`,
  siteLevel: (siteId: string): string => `earshot/site/${siteId}/level`,
  siteCandidate: (siteId: string): string => `earshot/site/${siteId}/candidate`,
  siteVerdict: (siteId: string): string => `earshot/site/${siteId}/verdict`,
  siteRinging: (siteId: string): string => `earshot/site/${siteId}/ringing`,
  siteStop: (siteId: string): string => `earshot/site/${siteId}/stop`,
  verifier: "earshot/hub/verifier",
  watching: "earshot/hub/watching",
  anySlot: "earshot/slots/#",
  slotSet: (name: string): string => `earshot/slots/${name}/set`,
  grammar: "earshot/hub/grammar",
  workOffer: "earshot/work/offer",
  sharedWorkOffer: "$share/earshot/earshot/work/offer",
  workReport: "earshot/work/report",
  workerStatus: (workerId: string): string => `earshot/worker/${workerId}/status`,
  workerAudio: (workerId: string): string => `earshot/worker/${workerId}/audio`,
  timer: (event: string): string => `earshot/timer/${event}`,
  alarm: (event: string): string => `earshot/alarm/${event}`,
  reminder: (event: string): string => `earshot/reminder/${event}`,
};

/** The Hermes services that can be switched off for a site. */
export type Service = "hotword" | "asr" | "audioServer";

/** The site id that addresses every room. */
export const ALL_SITES = "all";

/** A valid topic level. Brokers disconnect a client that publishes on a topic with the excluded characters. */
export const TOPIC_LEVEL = /^[^/+#\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}]{1,200}$/u;

/** Makes any text safe for use as one level of a topic. */
export function toTopicLevel(text: string): string {
  return text.replace(/[^\p{L}\p{N}._-]+/gu, "_").slice(0, 100) || "_";
}

/** Matches a topic against an MQTT filter. Returns the levels that the wildcards matched, or undefined for no match. */
export function matchTopic(filter: string, topic: string): string[] | undefined {
  const plain = filter.startsWith("$share/") ? filter.split("/").slice(2).join("/") : filter;
  // Fast path: every audio frame is tested against every filter, and most differ before the first wildcard.
  const wildAt = plain.search(/[+#]/);
  if (!topic.startsWith(wildAt < 0 ? plain : plain.slice(0, Math.max(0, wildAt - 1)))) return undefined;
  const levels = topic.split("/");
  const wanted = plain.split("/");
  if (wanted.at(-1) === "#") levels.push(levels.splice(wanted.length - 1).join("/"));
  const isWild = (index: number): boolean => wanted[index] === "+" || wanted[index] === "#";
  const matches =
    levels.length === wanted.length && levels.every((level, index) => isWild(index) || level === wanted[index]);
  return matches ? levels.filter((_, index) => isWild(index)) : undefined;
}
