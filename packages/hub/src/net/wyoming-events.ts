import { z } from "zod";
import type { SampleFormat } from "#shared/audio/wav";
import { LimitError } from "#shared/base/errors";
import { checkShape, parseMessage } from "#shared/protocol/messages";

export interface WyomingEvent {
  type: string;
  data: Record<string, unknown>;
  payload: Buffer;
}

const fields = z.record(z.string(), z.unknown());
const length = z.int().nonnegative().nullish();
const header = z.object({ type: z.string(), data: fields.nullish(), data_length: length, payload_length: length });

const audioFormat = z.object({
  rate: z.int().min(4000).max(384_000),
  width: z.int().min(1).max(4),
  channels: z.int().min(1).max(64),
});

export function sampleFormatOf(data: WyomingEvent["data"]): SampleFormat {
  const { rate, width, channels } = checkShape(audioFormat, data);
  return { rate, bytesPerSample: width, channels, isFloat: false };
}

export function encodeEvent(type: string, data: object, payload: Buffer = Buffer.alloc(0)): Buffer {
  const body = Buffer.from(JSON.stringify(data));
  const line = JSON.stringify({ type, data_length: body.length, payload_length: payload.length || undefined });
  return Buffer.concat([Buffer.from(`${line}\n`), body, payload]);
}

/** An event is a line of JSON, then as many bytes of further JSON and of payload as that line says. */
export async function* readEvents(chunks: AsyncIterable<Buffer>, limitBytes: number): AsyncGenerator<WyomingEvent> {
  const tooLarge = new LimitError(`an event is over ${limitBytes} bytes (limits.json-bytes)`);
  let pending: Buffer = Buffer.alloc(0);
  for await (const chunk of chunks) {
    pending = Buffer.concat([pending, chunk]);
    for (let lineEnd = pending.indexOf("\n"); lineEnd >= 0; lineEnd = pending.indexOf("\n")) {
      const { type, data, data_length, payload_length } = parseMessage(
        header,
        pending.subarray(0, lineEnd),
        limitBytes,
      );
      const dataEnd = lineEnd + 1 + (data_length ?? 0);
      const end = dataEnd + (payload_length ?? 0);
      if (end > limitBytes) throw tooLarge;
      if (end > pending.length) break;
      const further = data_length ? parseMessage(fields, pending.subarray(lineEnd + 1, dataEnd), limitBytes) : {};
      yield { type, data: { ...data, ...further }, payload: pending.subarray(dataEnd, end) };
      pending = pending.subarray(end);
    }
    if (pending.length > limitBytes) throw tooLarge;
  }
}
