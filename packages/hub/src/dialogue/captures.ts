import { WakeToneFilter } from "#shared/audio/cues";
import { FrameConverter } from "#shared/audio/decode";
import { joinSamples, SAMPLE_RATE } from "#shared/audio/pcm";
import { NATIVE_FORMAT, toRawBytes } from "#shared/audio/wav";
import { Clocked } from "#shared/base/clocked";
import type { AudioFrame } from "#shared/protocol/audio-frame";
import type { Transcript } from "#shared/protocol/transcript";
import type { Settings } from "#shared/settings/schema";
import type { CommandStream } from "../asr/pool/pool.js";
import type { CommandOptions, SpeechService } from "../asr/service.js";
import { Fingerprint } from "../sites/fingerprint.js";
import type { Speaker } from "../sites/speaker.js";
import { AudioRouter, type CaptureRequest, type RouterEffect, type RouterEvent } from "./audio-router.js";
import type { HubEvents } from "./events.js";

export interface CaptureOptions extends CaptureRequest {
  /** Undefined stands for the usual intents. */
  intents?: readonly string[];
  isAnswer?: boolean;
  choices?: CommandOptions["choices"];
  hasWakeTone?: boolean;
}

/** The audio of one command, on its way through a decoder. */
export interface Capture {
  /** Always resolves, if only to a rejection. */
  transcript: Promise<Transcript>;
  fingerprint: Fingerprint;
  samples(): Int16Array;
  /** Adds audio from before the capture began. */
  prime(samples: Int16Array): void;
  cutShort(): void;
  cancel(): void;
}

interface Parts {
  settings: Settings;
  asr: Pick<SpeechService, "open" | "transcribe">;
  speaker: Pick<Speaker, "hold">;
  events: HubEvents;
}

interface Recording {
  request: CaptureOptions;
  converter: FrameConverter;
  toneFilter?: WakeToneFilter;
  /** Undefined with `waitsForStop`: the audio is then decoded whole, after the stop. */
  stream?: CommandStream;
  audio: Int16Array[];
  sampleCount: number;
  /** When each piece of `audio` arrived, with the count of samples up to its end. */
  arrivals: { sampleCount: number; at: number }[];
  fingerprint: Fingerprint;
  resolve(transcript: Transcript): void;
}

/** Turns the audio of the rooms that are listened to into transcripts. */
export class Captures {
  private readonly router: Clocked<RouterEvent, RouterEffect>;
  private readonly recordings = new Map<CaptureRequest, Recording>();

  constructor(private readonly parts: Parts) {
    const { settings } = parts;
    this.router = new Clocked<RouterEvent, RouterEffect>(new AudioRouter(settings), (effect) => this.perform(effect));
  }

  isListeningAt(siteId: string): boolean {
    return [...this.recordings.keys()].some((request) => request.siteId === siteId);
  }

  start(request: CaptureOptions): Capture {
    const { asr, speaker, events } = this.parts;
    const { router } = this;
    const [audio, fingerprint]: [Int16Array[], Fingerprint] = [[], new Fingerprint()];
    const transcript = new Promise<Transcript>((resolve) => {
      const stream = request.waitsForStop ? undefined : asr.open(this.optionsFor(request));
      const toneFilter = request.hasWakeTone ? new WakeToneFilter() : undefined;
      const recording = {
        request,
        converter: new FrameConverter(),
        toneFilter,
        stream,
        audio,
        sampleCount: 0,
        arrivals: [],
        fingerprint,
        resolve,
      };
      this.recordings.set(request, recording);
      if (stream) void this.report(request, stream.transcript);
    });
    speaker.hold(request.siteId, transcript);
    router.handle({ kind: "start", request });
    events.emit("listening", request.siteId);
    const { siteId, sessionId } = request;
    return {
      transcript,
      fingerprint,
      samples: () => joinSamples(audio),
      prime: (samples) => this.push(siteId, { format: NATIVE_FORMAT, data: toRawBytes(samples) }, sessionId),
      cutShort: () => router.handle({ kind: "cut-short", request }),
      cancel: () => router.handle({ kind: "cancel", request }),
    };
  }

  push(siteId: string, frame: AudioFrame, sessionId?: string): void {
    this.router.handle({ kind: "frame", siteId, sessionId, frame });
  }

  /** The audio is complete. Without a session, that of all captures in the room. */
  stop(siteId: string, sessionId?: string): void {
    this.router.handle({ kind: "stop", siteId, sessionId });
  }

  close(): void {
    this.router.close();
  }

  private perform(effect: RouterEffect): void {
    const recording = this.recordings.get(effect.request);
    if (!recording) return;
    const { request, stream, audio } = recording;
    if (effect.kind === "audio") {
      this.record(recording, recording.converter.push(effect.frame));
    } else if (effect.kind === "finish-audio") {
      if (stream) stream.finish();
      else void this.report(request, this.parts.asr.transcribe(joinSamples(audio), this.optionsFor(request)));
    } else {
      stream?.cancel();
      this.recordings.delete(request);
      recording.resolve(effect.transcript);
    }
  }

  /** Limits the length too, because the router's deadlines do not stop a sender that is faster than real time. */
  private record(recording: Recording, converted: Int16Array): void {
    const { settings } = this.parts;
    const most = SAMPLE_RATE * (settings["voice-command.wait-seconds"] + settings["voice-command.maximum-seconds"] + 2);
    const fitting =
      converted.length > most - recording.sampleCount ? converted.slice(0, most - recording.sampleCount) : converted;
    const samples = recording.toneFilter?.push(fitting) ?? fitting;
    recording.sampleCount += samples.length;
    recording.audio.push(samples);
    if (samples.length > 0) recording.arrivals.push({ sampleCount: recording.sampleCount, at: performance.now() });
    recording.fingerprint.push(samples);
    recording.stream?.push(samples);
    if (fitting !== converted) this.stop(recording.request.siteId, recording.request.sessionId);
  }

  private optionsFor({ intents, isAnswer, choices, siteId, sessionId }: CaptureOptions): CommandOptions {
    return { intents, isAnswer, choices, onFallback: () => this.stop(siteId, sessionId) };
  }

  private async report(request: CaptureRequest, decoding: Promise<Transcript>): Promise<void> {
    const transcript = await decoding;
    const arrivals = request.waitsForStop ? undefined : this.recordings.get(request)?.arrivals;
    const lastSample = SAMPLE_RATE * (transcript.words.at(-1)?.end ?? Number.POSITIVE_INFINITY);
    const spokenAt = arrivals?.find(({ sampleCount }) => sampleCount >= lastSample)?.at;
    this.router.handle({ kind: "heard", request, transcript, spokenAt });
  }
}
