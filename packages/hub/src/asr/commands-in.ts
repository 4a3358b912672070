import pLimit from "p-limit";
import { FRAME_SAMPLES, joinSamples } from "#shared/audio/pcm";
import type { Log } from "#shared/base/log";
import type { Transcript } from "#shared/protocol/transcript";
import type { Profile } from "#shared/settings/profile";
import type { Settings } from "#shared/settings/schema";
import { bundledModel } from "#shared/sphinx/model-files";
import { type Judge, type Segment, type SpeechEvent, segmentsOf } from "#shared/vad/segmenter";
import { chooseEngine, engineInfo } from "./engines/choice.js";
import { namesOpenEngine, outsideEngineFor } from "./open-engine.js";
import type { CommandStream } from "./pool/pool.js";
import type { DecoderSetup } from "./pool/transcribers.js";
import { SpeechService } from "./service.js";
import type { DecodeOptions, OpenEngine } from "./transcriber.js";

/** A stream is handed to its decoder in pieces of this length. */
const PIECE_SAMPLES = 4 * FRAME_SAMPLES;
/** Decoders that are idle for this long are closed to free their memory, since the library has no close method. */
const IDLE_MS = 60_000;

/** Speech recognition for the command line and the library, with a grammar or with an open-vocabulary engine. */
export interface SpeechRecognizer {
  /** How many recordings it decodes at a time. More wait their turn. */
  concurrency: number;
  transcribe: OpenEngine;
  /** Why it gives no alternatives to its result, if that is so. */
  whyNoAlternatives?: string;
  /** Starts a streamed command. An open-vocabulary engine lacks this, since it cannot endpoint by the words. */
  open?(): CommandStream;
  /** Restarts the idle timer, so that the decoders stay loaded. */
  keepAlive?(): void;
  /** Closes the decoders unless they are busy. The next command starts them again. */
  closeIfIdle(): Promise<void>;
}

export type StreamItem =
  SpeechEvent | { kind: "partial"; words: string[] } | (Segment<Transcript> & { verdict: Transcript });

/** A recognizer for one grammar. `isPlain` turns off the open-vocabulary fallback, whatever the settings say. */
export async function grammarRecognizer(
  setup: DecoderSetup,
  log: Log,
  { isPlain, ...options }: DecodeOptions & { isPlain?: boolean } = {},
): Promise<SpeechRecognizer> {
  const { settings } = setup.profile;
  // A voice2json profile turns the fallback on with base-language-model-weight.
  const hasFallback = settings["speech-to-text.open-fallback"] || settings["training.base-language-model-weight"] > 0;
  const service = await SpeechService.start(setup, log, { hasFallback: hasFallback && !isPlain });
  const inTurn = pLimit(service.pool.size);
  const closeIfIdle = async (): Promise<void> => {
    if (inTurn.activeCount + service.pool.jobCount > 0) idleTimer.refresh();
    else await service.close();
  };
  const idleTimer = setTimeout(closeIfIdle, IDLE_MS).unref();
  return {
    concurrency: service.pool.size,
    transcribe: (samples, more) =>
      inTurn(async () => {
        idleTimer.refresh();
        // Load the model first, so that loading does not count against the decoding deadline.
        await service.pool.warmUp(inTurn.activeCount);
        return (
          (options.isOpen && service.transcribeOpen?.(samples, more)) ||
          service.transcribe(samples, { ...options, ...more })
        );
      }),
    open() {
      idleTimer.refresh();
      return service.open(options);
    },
    keepAlive: () => void idleTimer.refresh(),
    closeIfIdle,
  };
}

/** A recognizer for any speech. It needs no sentences. */
export async function anySpeechRecognizer(profile: Profile, log: Log): Promise<SpeechRecognizer> {
  if (namesOpenEngine(profile) || !engineInfo(chooseEngine(profile)).isNeural)
    return openRecognizer(outsideEngineFor(profile));
  const grammar = { intents: [], pronunciations: [], model: bundledModel(profile) };
  const { open, ...recognizer } = await grammarRecognizer({ profile, grammar }, log, { isPlain: true, isOpen: true });
  return recognizer;
}

export function openRecognizer(engine: OpenEngine): SpeechRecognizer {
  const whyNoAlternatives =
    "Only Whisper gives alternatives for open speech, so lists and lattices hold just the result. Run: earshot download-profile, and leave speech-to-text.engine and speech-to-text.open-engine at auto.";
  return { concurrency: 1, transcribe: engine, whyNoAlternatives, closeIfIdle: async () => {} };
}

/** Finds and transcribes each command in a stream, skipping noise. Word times count from the command's start. */
export async function* commandsIn(
  audio: AsyncIterable<Int16Array>,
  recognizer: SpeechRecognizer,
  settings: Settings,
  withPartials = false,
): AsyncGenerator<StreamItem> {
  const { open } = recognizer;
  let stream: CommandStream | undefined;
  const newJudge =
    open &&
    ((): Judge<Transcript> => {
      stream = open();
      return judgeBy(stream);
    });
  async function* whileReady(): AsyncGenerator<Int16Array> {
    for await (const chunk of audio) {
      recognizer.keepAlive?.();
      yield chunk;
    }
  }
  for await (const item of segmentsOf(whileReady(), settings, newJudge)) {
    if (item.kind === "going-on") {
      const words = withPartials ? await stream?.catchUp?.(true) : undefined;
      if (words?.length) yield { kind: "partial", words };
    } else if (item.kind === "segment") {
      const verdict = item.verdict ?? (await recognizer.transcribe(item.samples));
      if (verdict.rejection !== "no-speech") yield { ...item, verdict };
    } else {
      yield item;
    }
  }
}

/** Lets the decoder do the endpointing. Each piece is awaited, so that a file is cut where live audio would be. */
function judgeBy(stream: CommandStream): Judge<Transcript> {
  let unsent: Int16Array = new Int16Array();
  return {
    async push(samples) {
      unsent = joinSamples([unsent, samples]);
      if (unsent.length < PIECE_SAMPLES) return undefined;
      stream.push(unsent);
      unsent = new Int16Array();
      return (await stream.catchUp?.()) ? undefined : stream.transcript;
    },
    finish() {
      stream.push(unsent);
      stream.finish();
      return stream.transcript;
    },
    close: () => stream.cancel(),
  };
}
