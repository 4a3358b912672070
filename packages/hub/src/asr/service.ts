import { joinSamples, SAMPLE_RATE } from "#shared/audio/pcm";
import type { Log } from "#shared/base/log";
import { rejected, type Transcript } from "#shared/protocol/transcript";
import { milliseconds } from "#shared/settings/schema";
import type { WakeChecker } from "#shared/wake/wake-judge";
import {
  builtInEngine,
  chooseEngine,
  describeEngine,
  type EngineChoice,
  engineInfo,
  isBuiltInEngine,
  standIn,
} from "./engines/choice.js";
import { type Fallback, fallbackTo } from "./fallback.js";
import { inPieces } from "./long-speech.js";
import { namesOpenEngine, outsideEngineFor } from "./open-engine.js";
import { type CommandStream, DecoderPool } from "./pool/pool.js";
import type { DecoderSetup } from "./pool/transcribers.js";
import type { DecodeOptions, OpenEngine } from "./transcriber.js";

/** Open speech is cut into pieces of at most this length. Whisper takes 30 s, but loses its place in so much. */
const OPEN_PIECE_SECONDS = 15;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export interface ServiceOptions {
  /** How many decoders to start at once. More follow when they are needed. */
  warmDecoders?: number;
  /** Try an open engine on what the grammar rejects. By default, as speech-to-text.open-fallback says. */
  hasFallback?: boolean;
  /** Told of a failure of that engine, after which the first result stands. By default it is thrown. */
  onFallbackError?(error: unknown): void;
}

export interface CommandOptions extends DecodeOptions {
  /** No more audio is needed, but the transcript has to wait for the fallback. */
  onFallback?(): void;
}

/** Where a command is decoded: in the pool, or by whichever remote worker takes it. */
export interface Decoders {
  open(options: DecodeOptions): CommandStream;
}

/** The one way in for speech. Each command meets the same admission limit, deadline and fallback, whoever brings it. */
export class SpeechService {
  decoders: Decoders;
  /** Transcribes any speech. Only there if the engine that hears the commands can, or the settings name another. */
  readonly transcribeOpen?: OpenEngine;
  private readonly fallback?: Fallback;

  private constructor(
    readonly pool: DecoderPool,
    private setup: DecoderSetup,
    private readonly options: ServiceOptions,
  ) {
    const { profile } = setup;
    this.decoders = pool;
    const decode = (samples: Int16Array, more?: DecodeOptions): Promise<Transcript> =>
      whole(this.admit({ ...more, isWhole: true }), samples);
    const hasFallback = options.hasFallback ?? profile.settings["speech-to-text.open-fallback"];
    const isOwn = !namesOpenEngine(profile) && engineInfo(pool.engine).isNeural;
    const pieceSeconds = Math.min(OPEN_PIECE_SECONDS, profile.settings["voice-command.maximum-seconds"]);
    if (isOwn)
      this.transcribeOpen = inPieces((samples, more) => decode(samples, { ...more, isOpen: true }), pieceSeconds);
    else if (namesOpenEngine(profile)) this.transcribeOpen = (samples) => outsideEngineFor(profile)(samples);
    if (hasFallback)
      this.fallback =
        isOwn && this.transcribeOpen ? fallbackTo(this.transcribeOpen) : fallbackTo(outsideEngineFor(profile), decode);
  }

  /** Chooses the engine and starts it. Throws if the one that the settings insist on cannot be had. */
  static async start(setup: DecoderSetup, log: Log, options: ServiceOptions = {}): Promise<SpeechService> {
    const startWith = async (engine: EngineChoice): Promise<SpeechService> => {
      const service = new SpeechService(new DecoderPool(setup, engine, log), setup, options);
      await service.pool.warmUp(options.warmDecoders ?? 1).catch(async (error) => {
        await service.close();
        if (isBuiltInEngine(engine)) throw error;
        throw Object.assign(error, { isOfEngine: true });
      });
      return service;
    };
    const first = setup.grammar.given ? builtInEngine("the grammar is JSGF or FSG") : chooseEngine(setup.profile);
    const service = await startWith(first).catch((error) => {
      if (!error.isOfEngine) throw error;
      return startWith(standIn(setup.profile, error));
    });
    const { engine } = service;
    const isUnwanted = engine.isFault || setup.profile.settings["speech-to-text.model"];
    if (isUnwanted && engine.fix) log.warn(`${describeEngine(engine)} ${engine.fix}.`);
    return service;
  }

  get engine(): EngineChoice {
    return this.pool.engine;
  }

  /** The second stage for wake words, if the engine can check phrases and the settings allow it. */
  get wakeChecker(): WakeChecker | undefined {
    const { settings } = this.setup.profile;
    if (!settings["wake-word.verify"] || !engineInfo(this.engine).checksPhrases) return undefined;
    return { check: (phrase, samples) => this.pool.check({ phrase, samples, language: settings["language.code"] }) };
  }

  /** Commands that are under way keep the grammar that they began with. */
  use(setup: DecoderSetup): void {
    this.setup = setup;
    this.pool.use(setup);
  }

  /** A command whose audio is still to come. It ends with the first pause that is long enough. */
  open({ onFallback, ...options }: CommandOptions = {}): CommandStream {
    const stream = this.admit(options);
    const { fallback } = this;
    if (!fallback || options.choices) return stream;
    const audio: Int16Array[] = [];
    const transcript = stream.transcript.then((first) =>
      fallback(first, joinSamples(audio), options, onFallback).catch((error) => {
        if (!this.options.onFallbackError) throw error;
        this.options.onFallbackError(error);
        return first;
      }),
    );
    const push = (samples: Int16Array): void => {
      audio.push(samples);
      stream.push(samples);
    };
    return { ...stream, push, transcript };
  }

  /** A whole recording as one command. */
  transcribe(samples: Int16Array, options?: CommandOptions): Promise<Transcript> {
    return whole(this.open({ ...options, isWhole: true }), samples);
  }

  close(): Promise<void> {
    return this.pool.close();
  }

  /** Opens a decoder and sets the deadline, which counts from the end of the audio. A recording's length is added. */
  private admit(options: DecodeOptions): CommandStream {
    const stream = this.decoders.open(options);
    let [sampleCount, isOver] = [0, false];
    let timer: NodeJS.Timeout | undefined;
    let settle = (_: Transcript): void => {};
    const end = (): void => {
      isOver = true;
      clearTimeout(timer);
    };
    const transcript = new Promise<Transcript>((resolve) => {
      settle = resolve;
    }).finally(end);
    void stream.transcript.then(settle);
    const expire = (): void => {
      stream.cancel();
      settle(rejected("too-late"));
    };
    return {
      transcript,
      catchUp: stream.catchUp,
      push(samples) {
        sampleCount += samples.length;
        stream.push(samples);
      },
      finish: () => {
        const spokenMs = options.isWhole ? (1000 * sampleCount) / SAMPLE_RATE : 0;
        const limitMs = milliseconds(this.setup.profile.settings, "limits.command-age-seconds");
        // A result must not be lost for the time that its alternatives take.
        const searches = 1 + (options.nbest ?? 0);
        if (!isOver) timer ??= setTimeout(expire, Math.min(LONGEST_TIMER_MS, searches * (limitMs + spokenMs)));
        stream.finish();
      },
      cancel() {
        end();
        stream.cancel();
      },
    };
  }
}

function whole(stream: CommandStream, samples: Int16Array): Promise<Transcript> {
  // In pieces, because a broker limits the size of a message.
  for (let start = 0; start < samples.length; start += SAMPLE_RATE)
    stream.push(samples.subarray(start, start + SAMPLE_RATE));
  stream.finish();
  return stream.transcript;
}
