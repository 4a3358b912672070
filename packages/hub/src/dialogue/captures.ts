import { WakeToneFilter } from "#shared/audio/cues";
import { FrameConverter } from "#shared/audio/decode";
import { joinSamples, SAMPLE_RATE } from "#shared/audio/pcm";
import { NATIVE_FORMAT, toRawBytes } from "#shared/audio/wav";
import { Clocked } from "#shared/base/clocked";
import type { AudioFrame } from "#shared/protocol/audio-frame";
import type { Transcript } from "#shared/protocol/transcript";
import type { CommandStream } from "../asr/pool/pool.js";
import type { CommandOptions } from "../asr/service.js";
import type { House } from "../house.js";
import { Fingerprint } from "../sites/fingerprint.js";
import { type Listen, type ListenEffect, type ListenEvent, Listens } from "./audio-router.js";

export interface ListenRequest extends Listen {
  /** Without it, the usual ones. */
  intents?: readonly string[];
  hasWakeTone?: boolean;
}

/** A listen, for whoever asked for it. */
export interface Hearing {
  /** It always comes, if only as a rejection. */
  transcript: Promise<Transcript>;
  fingerprint: Fingerprint;
  samples(): Int16Array;
  /** Audio from before the listen began. */
  prime(samples: Int16Array): void;
  cutShort(): void;
  cancel(): void;
}

interface Recording {
  request: ListenRequest;
  converter: FrameConverter;
  toneFilter?: WakeToneFilter;
  /** A listen that waits to be stopped takes no decoder until then. */
  stream?: CommandStream;
  audio: Int16Array[];
  sampleCount: number;
  fingerprint: Fingerprint;
  resolve(transcript: Transcript): void;
}

/** Turns the audio of the rooms that are listened to into transcripts. */
export class Listener {
  private readonly listens: Clocked<ListenEvent, ListenEffect>;
  private readonly recordings = new Map<Listen, Recording>();

  constructor(private readonly house: House) {
    const { settings } = house;
    this.listens = new Clocked<ListenEvent, ListenEffect>(new Listens(settings), (effect) => this.perform(effect));
  }

  isListeningAt(siteId: string): boolean {
    return [...this.recordings.keys()].some((listen) => listen.siteId === siteId);
  }

  listen(request: ListenRequest): Hearing {
    const { asr, speaker, events } = this.house;
    const { listens } = this;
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
        fingerprint,
        resolve,
      };
      this.recordings.set(request, recording);
      if (stream) void this.report(request, stream.transcript);
    });
    speaker.hold(request.siteId, transcript);
    listens.handle({ kind: "start", listen: request });
    events.emit("listening", request.siteId);
    const { siteId, sessionId } = request;
    return {
      transcript,
      fingerprint,
      samples: () => joinSamples(audio),
      prime: (samples) => this.hear(siteId, { format: NATIVE_FORMAT, data: toRawBytes(samples) }, sessionId),
      cutShort: () => listens.handle({ kind: "cut-short", listen: request }),
      cancel: () => listens.handle({ kind: "cancel", listen: request }),
    };
  }

  hear(siteId: string, frame: AudioFrame, sessionId?: string): void {
    this.listens.handle({ kind: "frame", siteId, sessionId, frame });
  }

  /** The audio is complete. Without a session, that of all listens in the room. */
  stop(siteId: string, sessionId?: string): void {
    this.listens.handle({ kind: "stop", siteId, sessionId });
  }

  close(): void {
    this.listens.close();
  }

  private perform(effect: ListenEffect): void {
    const recording = this.recordings.get(effect.listen);
    if (!recording) return;
    const { request, stream, audio } = recording;
    if (effect.kind === "audio") {
      this.record(recording, recording.converter.push(effect.frame));
    } else if (effect.kind === "finish-audio") {
      if (stream) stream.finish();
      else void this.report(request, this.house.asr.transcribe(joinSamples(audio), this.optionsFor(request)));
    } else {
      stream?.cancel();
      this.recordings.delete(request);
      recording.resolve(effect.transcript);
    }
  }

  /** The clock limits a room, but not a sender that is faster than one. */
  private record(recording: Recording, converted: Int16Array): void {
    const { settings } = this.house;
    const most = SAMPLE_RATE * (settings["voice-command.wait-seconds"] + settings["voice-command.maximum-seconds"] + 2);
    const fitting =
      converted.length > most - recording.sampleCount ? converted.slice(0, most - recording.sampleCount) : converted;
    const samples = recording.toneFilter?.push(fitting) ?? fitting;
    recording.sampleCount += samples.length;
    recording.audio.push(samples);
    recording.fingerprint.push(samples);
    recording.stream?.push(samples);
    if (fitting !== converted) this.stop(recording.request.siteId, recording.request.sessionId);
  }

  private optionsFor({ intents, siteId, sessionId }: ListenRequest): CommandOptions {
    return { intents, onSecondTry: () => this.stop(siteId, sessionId) };
  }

  private async report(listen: Listen, decoding: Promise<Transcript>): Promise<void> {
    this.listens.handle({ kind: "heard", listen, transcript: await decoding });
  }
}
