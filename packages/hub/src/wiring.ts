import { EventEmitter } from "node:events";
import type { Cues } from "#shared/audio/cues";
import type { Log } from "#shared/base/log";
import type { Connection } from "#shared/mqtt/connection";
import type { SpeechService } from "./asr/service.js";
import type { Closables } from "./closables.js";
import { Captures } from "./dialogue/captures.js";
import { Dialogue } from "./dialogue/dialogue.js";
import type { HubEvents } from "./dialogue/events.js";
import { IntentFilter } from "./dialogue/intent-filter.js";
import { CommandPipeline } from "./dialogue/pipeline.js";
import { Skills } from "./dialogue/skills.js";
import { AudioFrames } from "./hermes/audio-frames.js";
import { HermesPublisher } from "./hermes/publisher.js";
import { serveAsr, serveNlu } from "./hermes/services.js";
import { subscribeDialogue } from "./hermes/subscriber.js";
import { hermesSpeakerOutput, serveTts } from "./hermes/tts.js";
import type { Vocabulary } from "./profile/vocabulary.js";
import { DeviceWatch } from "./sites/device-watch.js";
import { Sites } from "./sites/sites.js";
import { Speaker } from "./sites/speaker.js";
import { StoredSites } from "./sites/stored-sites.js";
import { WakeService } from "./sites/wake-service.js";
import { SpeechCache } from "./tts/speech-cache.js";

interface Parts {
  log: Log;
  connection: Connection;
  vocabulary: Vocabulary;
  asr: SpeechService;
  cues: Cues;
}

export interface WiredDialogue {
  sites: Sites;
  speech: SpeechCache;
  speaker: Speaker;
  skills: Skills;
  pipeline: CommandPipeline;
  events: HubEvents;
}

/** Builds the dialogue from its parts, and connects it to Hermes. */
export function wireDialogue({ log, connection, vocabulary, asr, cues }: Parts, started: Closables): WiredDialogue {
  const { settings } = vocabulary;
  const events: HubEvents = new EventEmitter();
  const sites = new Sites(connection, settings, new StoredSites(vocabulary.trained.profile, log));
  const speech = started.add(new SpeechCache(settings, vocabulary.trained.profile.directory, log));
  void speech.prepare();
  vocabulary.on("change", () => void speech.prepare());
  const speaker = started.add(
    new Speaker({ settings, log, sites, speech, output: hermesSpeakerOutput(connection) }, cues),
  );
  const wakeService = started.add(new WakeService({ log, vocabulary, asr, siteOf: (id) => sites.wakeStateOf(id) }));
  const captures = started.add(new Captures({ settings, asr, speaker, events }));
  const deviceWatch = started.add(
    new DeviceWatch({
      sites,
      isListeningAt: (id) => captures.isListeningAt(id),
      mayPause: (id) => !connection.isUp || speaker.isSpeaking(id) || sites.isOff("hotword", id),
    }),
  );
  const publisher = new HermesPublisher(connection, sites, log);
  const skills = new Skills(settings, log);
  const intentFilter = new IntentFilter(vocabulary);
  const pipeline = started.add(
    new CommandPipeline({
      settings,
      log,
      vocabulary,
      asr,
      sites,
      speaker,
      captures,
      skills,
      output: publisher,
      events,
    }),
  );
  const dialogue = started.add(new Dialogue({ settings, sites, speaker, pipeline, intentFilter, output: publisher }));

  subscribeDialogue({ connection, sites, dialogue, intentFilter });
  new AudioFrames({ settings, connection, sites, speaker, captures, wakeService, deviceWatch, dialogue, publisher });
  serveAsr({ settings, connection, sites, captures, publisher });
  serveNlu({ connection, sites, vocabulary, publisher });
  serveTts({ settings, connection, sites, speaker });
  return { sites, speech, speaker, skills, pipeline, events };
}
