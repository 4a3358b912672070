import { randomUUID } from "node:crypto";
import { decodeText } from "#shared/base/text-file";
import type { Connection } from "#shared/mqtt/connection";
import { messages } from "#shared/protocol/messages";
import { TOPIC_LEVEL, topics } from "#shared/protocol/topics";
import type { Settings } from "#shared/settings/schema";
import type { Sites } from "../sites/sites.js";
import type { Speaker, SpeakerOutput } from "../sites/speaker.js";

interface Parts {
  settings: Settings;
  connection: Connection;
  sites: Pick<Sites, "idsFor">;
  speaker: Speaker;
}

/** The Hermes text-to-speech service: other programs ask for speech, and devices confirm what they have played. */
export function serveTts({ settings, connection, sites, speaker }: Parts): void {
  connection.onJson(topics.playFinished("+"), messages.playFinished, ({ id, interrupted }, [siteId]) =>
    speaker.confirmPlayed(siteId, `${id}`, interrupted === true),
  );
  connection.onJson(topics.sayFinished, messages.finished, ({ id }) => speaker.confirmSaid(`${id}`));
  connection.onJson(topics.say, messages.say, ({ siteId, id, sessionId, ...request }) => {
    if (speaker.speaksItself(siteId)) return;
    const requestId = id !== undefined && TOPIC_LEVEL.test(`${id}`) ? `${id}` : randomUUID();
    const said = sites.idsFor(siteId).map((each) => speaker.say(each, { ...request, sessionId, requestId }));
    void Promise.all(said).then(() =>
      connection.publish(topics.sayFinished, { siteId, id: id ?? null, sessionId: sessionId ?? null }, 1),
    );
  });
  connection.onBytes(topics.siteSay("+"), (payload, [siteId]) => {
    const text = decodeText(payload.subarray(0, settings["limits.json-bytes"]));
    for (const each of sites.idsFor(siteId)) void speaker.say(each, { text });
  });
}

/** The speaker's sounds and news as Hermes messages. */
export function hermesSpeakerOutput(connection: Connection): SpeakerOutput {
  const send = (topic: string, message: object): boolean => connection.publish(topic, message, 1);
  return {
    play: (siteId, id, wav) => send(topics.playBytes(siteId, id), wav),
    speechStarted: ({ siteId, id, sessionId = null }, text) =>
      send(topics.say, { text, siteId, id, sessionId, lang: null }),
    speechFinished: ({ siteId, id, sessionId = null }) => send(topics.sayFinished, { siteId, id, sessionId }),
    setListening(siteId, isOn) {
      for (const service of ["hotword", "asr"] as const)
        send(topics.toggle(service, isOn), { siteId, reason: "ttsSay" });
    },
    failed: (siteId, { text, sessionId = null }, error) =>
      send(topics.error("tts"), { error, siteId, context: text?.slice(0, 200) ?? null, sessionId }),
  };
}
