import { causeOf, LimitError } from "#shared/base/errors";
import type { Connection } from "#shared/mqtt/connection";
import { type Message, messages } from "#shared/protocol/messages";
import { topics } from "#shared/protocol/topics";
import type { Settings } from "#shared/settings/schema";
import type { Capture, Captures } from "../dialogue/captures.js";
import { intentOf } from "../dialogue/understanding.js";
import type { Vocabulary } from "../profile/vocabulary.js";
import type { Sites } from "../sites/sites.js";
import type { HermesPublisher } from "./publisher.js";

interface Parts {
  connection: Connection;
  sites: Sites;
  publisher: HermesPublisher;
}

/** Speech to text as a Hermes service, for programs that manage their own dialogue. */
export function serveAsr(parts: Parts & { settings: Settings; captures: Captures }): void {
  const { settings, connection, sites, captures, publisher } = parts;
  const open = new Map<string, Capture>();

  const transcribe = async (request: Message<"startListening">, key: string): Promise<void> => {
    const { siteId, sessionId, intentFilter, stopOnSilence, sendAudioCaptured } = request;
    open.get(key)?.cancel();
    const capture = captures.start({
      siteId,
      sessionId,
      intents: intentFilter,
      isAnswer: Boolean(intentFilter),
      waitsForStop: !stopOnSilence,
    });
    open.set(key, capture);
    const transcript = await capture.transcript;
    if (open.get(key) !== capture) return;
    open.delete(key);
    publisher.transcribed(request, transcript, sendAudioCaptured ? capture.samples() : undefined);
    // Our satellite streams until it is told to stop.
    if (sites.isSatellite(siteId)) publisher.listeningStopped(request);
  };
  connection.onJson(topics.startListening, messages.startListening, (request) => {
    const key = `${request.siteId}/${request.sessionId}`;
    const others = [...open.keys()].filter((each) => each !== key);
    const atSite = others.filter((each) => each.startsWith(`${request.siteId}/`));
    for (const [limit, { length }] of [
      ["limits.queued-per-site", atSite],
      ["limits.sites", others],
    ] as const) {
      if (length >= settings[limit]) throw new LimitError(`${length} such requests are open already (${limit})`);
    }
    void transcribe(request, key);
  });
}

/** Text to intent as a Hermes service, for the same programs. */
export function serveNlu(parts: Parts & { vocabulary: Pick<Vocabulary, "trained"> }): void {
  const { connection, sites, vocabulary, publisher } = parts;
  const recognize = async (query: Message<"query">): Promise<void> => {
    const { trained } = vocabulary;
    const intents = query.intentFilter ?? [...trained.graph.starts.keys()];
    const room = sites.get(query.siteId) && sites.roomOf(query.siteId);
    const intent = await intentOf(query.input, { trained, intents, room, isAnswer: Boolean(query.intentFilter) });
    if (intent.intent.name) publisher.intentParsed(query, intent);
    else publisher.notRecognized(query, query.input);
  };
  connection.onJson(topics.query, messages.query, (query) => {
    recognize(query).catch((error) => publisher.error("nlu", causeOf(error), query));
  });
}
