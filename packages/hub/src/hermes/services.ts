import { causeOf, LimitError } from "#shared/base/errors";
import { type Message, messages } from "#shared/protocol/messages";
import { topics } from "#shared/protocol/topics";
import type { Hearing, Listener } from "../dialogue/captures.js";
import { intentOf } from "../dialogue/understanding.js";
import type { House } from "../house.js";
import type { Announcer } from "./publisher.js";

/** Speech and language as Hermes services of their own, for those who lead a dialogue themselves. */
export function serveAlone(house: House, listener: Listener, announcer: Announcer): void {
  const { connection, vocabulary, sites, settings } = house;
  const hearings = new Map<string, Hearing>();
  const allIntents = (): string[] => [...vocabulary.trained.graph.starts.keys()];

  const transcribe = async (request: Message<"startListening">, key: string): Promise<void> => {
    const { siteId, sessionId, intentFilter, stopOnSilence, sendAudioCaptured } = request;
    hearings.get(key)?.cancel();
    const hearing = listener.listen({ siteId, sessionId, intents: intentFilter, waitsForStop: !stopOnSilence });
    hearings.set(key, hearing);
    const transcript = await hearing.transcript;
    if (hearings.get(key) !== hearing) return;
    hearings.delete(key);
    announcer.captured(request, transcript, sendAudioCaptured ? hearing.samples() : undefined);
    // Our satellite streams until it is told that it has been heard.
    if (sites.isOwn(siteId)) announcer.stopped(request);
  };
  connection.onJson(topics.startListening, messages.startListening, (request) => {
    const limit = settings["limits.queued-per-site"];
    if (hearings.size >= limit) throw new LimitError(`${limit} such listens are open already (limits.queued-per-site)`);
    void transcribe(request, `${request.siteId}/${request.sessionId}`);
  });

  const recognize = async (query: Message<"query">): Promise<void> => {
    const setting = {
      trained: vocabulary.trained,
      intents: query.intentFilter ?? allIntents(),
      room: sites.get(query.siteId) && sites.roomOf(query.siteId),
    };
    const intent = await intentOf(query.input, setting);
    if (intent.intent.name) announcer.parsed(query, intent);
    else announcer.notRecognized(query, query.input);
  };
  connection.onJson(topics.query, messages.query, (query) => {
    recognize(query).catch((error) => announcer.error("nlu", causeOf(error), query));
  });
}
