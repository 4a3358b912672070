/** Every topic that Earshot uses. Pass "+" for an id to get the filter for all of them. */
export const topics = {
  wake: (wakewordId: string): string => `hermes/hotword/${wakewordId}/detected`,
  audioFrame: (siteId: string): string => `hermes/audioServer/${siteId}/audioFrame`,
  startListening: "hermes/asr/startListening",
  stopListening: "hermes/asr/stopListening",
  textCaptured: "hermes/asr/textCaptured",
  sessionStarted: "hermes/dialogueManager/sessionStarted",
  sessionEnded: "hermes/dialogueManager/sessionEnded",
  hermesIntent: (name: string): string => `hermes/intent/${name}`,
  notRecognized: "hermes/nlu/intentNotRecognized",

  intent: (name: string): string => `earshot/intent/${name}`,
  rejected: "earshot/rejected",
  hubStatus: "earshot/hub/status",
  siteStatus: (siteId: string): string => `earshot/site/${siteId}/status`,
  siteState: (siteId: string): string => `earshot/site/${siteId}/state`,
};

/** Brokers close the connection of a client that publishes on a topic with other characters. */
export const TOPIC_LEVEL = /^[^/+#\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}]{1,200}$/u;

export function toTopicLevel(text: string): string {
  return text.replace(/[^\p{L}\p{N}._-]+/gu, "_").slice(0, 100) || "_";
}

/** The levels of a topic that stand for the wildcards of a filter, or undefined if it does not match. */
export function matchTopic(filter: string, topic: string): string[] | undefined {
  const levels = topic.split("/");
  const wanted = filter.split("/");
  if (wanted.at(-1) === "#") levels.push(levels.splice(wanted.length - 1).join("/"));
  const isWild = (index: number): boolean => wanted[index] === "+" || wanted[index] === "#";
  const matches =
    levels.length === wanted.length && levels.every((level, index) => isWild(index) || level === wanted[index]);
  return matches ? levels.filter((_, index) => isWild(index)) : undefined;
}
