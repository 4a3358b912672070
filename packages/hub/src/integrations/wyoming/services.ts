import { FrameConverter } from "#shared/audio/decode";
import { joinSamples, SAMPLE_RATE } from "#shared/audio/pcm";
import { VERSION } from "#shared/base/version";
import { baseLanguage } from "#shared/language/language";
import { heardText } from "#shared/protocol/transcript";
import type { Settings } from "#shared/settings/schema";
import { wakewordIdOf } from "#shared/wake/wake-detector";
import { understand } from "../../dialogue/understanding.js";
import { unmatchedSpeech } from "../../dialogue/unmatched.js";
import { sampleFormatOf, type WyomingEvent } from "../../net/wyoming-events.js";
import { type StreamWake, WakeService } from "../../sites/wake-service.js";
import type { HomeAssistant } from "../home-assistant/home-assistant.js";
import type { Services } from "../integration.js";
import { FirstWords, Handover } from "./first-words.js";
import { intentEvents } from "./intents.js";

export type WyomingParts = Pick<Services, "settings" | "log" | "vocabulary" | "asr">;

type Send = (type: string, data: object) => void;

/** The audio of one request, which is searched for a wake word or else transcribed. */
interface Stream {
  converter: FrameConverter;
  audio: Int16Array[];
  sampleCount: number;
  timestamp?: unknown;
  /** The audio just after a wake word. A wake word stream collects it, and the command's stream takes it over. */
  firstWords?: FirstWords;
}

/** Answers the events of Wyoming clients. */
export class WyomingServices {
  private readonly wakeService: WakeService;
  private readonly wakeHandlers = new Map<string, (wake: StreamWake) => void>();
  private readonly handover = new Handover();
  private clientCount = 0;

  constructor(
    private readonly parts: WyomingParts,
    private readonly homeAssistant?: HomeAssistant,
  ) {
    const { settings, log, vocabulary, asr } = parts;
    const siteOf = () => ({ sensitivity: settings["wake-word.sensitivity"], isRinging: false });
    this.wakeService = new WakeService({ log, vocabulary, asr, siteOf });
    this.wakeService.on("wake", (wake) => this.wakeHandlers.get(wake.siteId)?.(wake));
  }

  open(send: Send, address?: string): { handle(event: WyomingEvent): Promise<void>; close(): void } {
    const { parts, wakeService } = this;
    const { settings } = parts;
    const id = `Wyoming client ${++this.clientCount}`;
    const longest = SAMPLE_RATE * (settings["voice-command.wait-seconds"] + settings["voice-command.maximum-seconds"]);
    const newStream = (): Stream => ({ converter: new FrameConverter(), audio: [], sampleCount: 0 });
    let stream = newStream();
    /** The wake words that were asked for. An empty list stands for all. */
    let wanted: unknown[] | undefined;
    this.wakeHandlers.set(id, ({ keyword, since }) => {
      const name = wakewordIdOf(keyword, settings);
      if (wanted?.length && !wanted.includes(name)) return;
      stream.firstWords = new FirstWords(address, since);
      this.handover.keep(stream.firstWords);
      send("detection", { name, timestamp: stream.timestamp });
    });

    const handle = async ({ type, data, payload }: WyomingEvent): Promise<void> => {
      if (type === "describe") send("info", infoFor(settings));
      else if (type === "ping") send("pong", { text: data.text });
      else if (type === "detect") wanted = Array.isArray(data.names) ? data.names : [];
      else if (type === "transcribe") wanted = undefined;
      else if (type === "audio-start")
        stream = { ...newStream(), firstWords: wanted ? undefined : this.handover.take(address) };
      else if (type === "audio-chunk") {
        const frame = { format: sampleFormatOf(data), data: payload };
        stream.timestamp = data.timestamp;
        if (wanted) {
          wakeService.hear(id, frame);
          stream.firstWords?.push(stream.converter.push(frame));
        } else if (stream.sampleCount <= longest) {
          const samples = stream.converter.push(frame);
          stream.sampleCount += samples.length;
          if (samples.length > 0) stream.audio.push(samples);
        }
      } else if (type === "audio-stop") {
        if (wanted) await wakeService.end(id);
        if (wanted && !stream.firstWords) send("not-detected", {});
        if (!wanted) send("transcript", { text: stream.sampleCount > longest ? "" : await this.transcribe(stream) });
        stream = newStream();
      } else if (type === "recognize" || type === "transcript") {
        for (const [name, reply] of await intentEvents(data, parts, this.homeAssistant)) send(name, reply);
      }
    };
    const close = (): void => {
      this.wakeHandlers.delete(id);
      void wakeService.end(id);
    };
    return { handle, close };
  }

  close(): Promise<void> {
    return this.wakeService.close();
  }

  /** One of the sentences, or else open speech. A sentence that was refused has no text, so nothing can act on it. */
  private async transcribe({ audio, firstWords }: Stream): Promise<string> {
    const { settings, asr, vocabulary, log } = this.parts;
    const { trained, usualIntents: intents } = vocabulary;
    const samples = firstWords?.before(joinSamples(audio)) ?? joinSamples(audio);
    const outcome = await understand(await asr.transcribe(samples), { trained, intents });
    const open =
      settings["wyoming.open-speech"] && (await unmatchedSpeech(outcome, samples, asr, { trained, intents }));
    if (open) return heardText(open);
    const { transcript, rejection } = outcome;
    if (rejection) log.info(`Not acted on (${rejection}) for a Wyoming client: "${heardText(transcript)}".`);
    return rejection ? "" : heardText(transcript);
  }
}

function infoFor(settings: Settings): object {
  const languages = [baseLanguage(settings["language.code"])];
  const about = (name: string, description: string): object => ({
    name,
    description,
    version: VERSION,
    attribution: { name: "Earshot", url: "" },
    installed: true,
  });
  const program = (models: object[]): object[] => [{ ...about("Earshot", "Offline voice control"), models }];
  const sentences = [{ ...about("sentences", "The sentences of this house"), languages }];
  const model = settings["wake-word.model"];
  const wakeWords = (model ? [model] : settings["wake-word.phrase"]).map((keyword) => {
    const name = wakewordIdOf(keyword, settings);
    const phrase = model ? name : keyword;
    return { ...about(name, phrase), phrase, languages };
  });
  return { asr: program(sentences), intent: program(sentences), wake: program(wakeWords) };
}
