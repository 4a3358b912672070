import { once } from "node:events";
import { cpSync, readFileSync } from "node:fs";
import { WebSocket } from "ws";
import { toRawBytes } from "#shared/audio/wav";
import { packageFile } from "#shared/base/package-file";
import { clipFile, sound } from "./audio.js";
import type { Observer, Seen } from "./observer.js";
import { folderWith } from "./processes.js";
import { fieldsOf } from "./surface.js";

/** A file that scripts/record-release.ts has recorded from the released commit. */
export const releasedFile = (name: string): string => packageFile(`test/released/06d60b6/${name}`);
export const releasedText = (name: string): string => readFileSync(releasedFile(name), "utf8");
export const releasedLines = (name: string): string[] => releasedText(name).trimEnd().split("\n");

export function copyOfReleased(name: string): string {
  const folder = folderWith();
  cpSync(releasedFile(name), folder, { recursive: true });
  return folder;
}

/** What the released satellite heard when its messages were recorded. */
export const recordedSound = (): Int16Array => sound("wake", "lamp", 2);

/** An audio frame is kept as its real header and tag in hex, and the range of bytes of the sound between them. */
export interface RecordedMessage {
  topic: string;
  qos: 0 | 1;
  retain: boolean;
  text?: string;
  frame?: { header: string; audio: [start: number, end: number]; tag: string };
}

export function payloadOf({ text = "", frame }: RecordedMessage, samples: Int16Array): Buffer {
  if (!frame) return Buffer.from(text);
  const audio = toRawBytes(samples).subarray(...frame.audio);
  return Buffer.concat([Buffer.from(frame.header, "hex"), audio, Buffer.from(frame.tag, "hex")]);
}

/** Each topic, and each field of the JSON on it. */
export function fieldsOnTopics(messages: Pick<Seen, "topic" | "payload">[]): string[] {
  const lines = messages.flatMap(({ topic, payload }) => {
    const name = topic.replace(/[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}/g, "+");
    const fields = payload.toString().startsWith("{") ? fieldsOf(JSON.parse(payload.toString())) : [];
    return [name, ...fields.map((field) => `${name} ${field}`)];
  });
  return [...new Set(lines)].sort();
}

const WAV = readFileSync(clipFile("lamp"));
const NEW_FILE = { "if-none-match": "*" };

/** In order, for a hub on a copy of the released profile. "ETAG" stands for the last ETag that the hub gave. */
const REQUESTS: [request: string, body?: string | Buffer, headers?: Record<string, string>][] = [
  ["GET /"],
  ["GET /health"],
  ["GET /metrics"],
  ["GET /api/feed"],
  ["GET /api/version"],
  ["GET /api/nothing"],
  ["POST /api/text-to-intent", "turn on the lamp"],
  ["POST /api/text-to-intent?outputFormat=hermes&siteId=hall", "turn on the lamp"],
  ["POST /api/text-to-intent?intentFilter=GetTime", "turn on the lamp"],
  ["POST /api/text-to-intent?act=maybe", "turn on the lamp"],
  ["POST /api/speech-to-intent", WAV],
  ["POST /api/speech-to-text", WAV],
  ["POST /api/speech-to-text?noheader=true", WAV.subarray(44), { accept: "application/json" }],
  ["POST /api/speech-to-text?siteId=hall", "not audio"],
  ["POST /api/text-to-speech?play=false", "Hi"],
  ["POST /api/pronounce", '{"sounds_like":"HH AY"}'],

  ["GET /api/examples?count=1"],
  ["GET /api/vocabulary"],
  ["GET /api/rooms"],
  ["PATCH /api/rooms/hall", '{"muted":true}'],
  ["PATCH /api/rooms/hall?faulty", '{"volume":7}'],
  ["POST /api/rooms/hall/say", "Hi"],
  ["POST /api/rooms/hall/listen"],
  ["POST /api/rooms/nowhere/listen"],
  ["DELETE /api/rooms/hall"],
  ["GET /api/files"],
  ["GET /api/files/slots/room"],
  ["GET /api/files/slots/nothing"],
  ["PUT /api/files/slots/room", "attic", NEW_FILE],
  ["PUT /api/files/slots/program", "editor"],
  ["PUT /api/files/slots/new", "one", NEW_FILE],
  ["DELETE /api/files/slots/new", undefined, { "if-match": "ETAG" }],
  ["GET /api/slots"],
  ["GET /api/slots/room"],
  ["POST /api/slots", '{"room":["attic"]}'],
  ["POST /api/slots/room?overwrite_all=true", '["cellar"]'],
  ["GET /api/custom-words"],
  ["POST /api/custom-words", "gimp G IH M P"],
  ["POST /api/words", '{"word":"zigbee","sounds_like":"Z IH G B IY"}'],
  ["GET /api/sentences"],
  ["POST /api/sentences", "[Hello]\nhello there"],
  ["POST /api/train"],
];

/** A line for each answer's status and, for a success, lines for its content type and the fields of its JSON. */
export async function answersOf(pageUrl: string, bus: Observer): Promise<string[]> {
  await bus.publish("earshot/site/hall/state", { room: "Hall", activity: "idle", muted: false, volume: 1 }, true);
  await bus.client.publishAsync("earshot/site/hall/status", "online", { retain: true, qos: 1 });
  const socket = new WebSocket(`${pageUrl.replace("http", "ws")}api/events/intent`);
  await once(socket, "open");
  const [[intent]] = await Promise.all([
    once(socket, "message"),
    fetch(`${pageUrl}api/text-to-intent?act=true`, { method: "POST", body: "turn on the lamp" }),
  ]);
  socket.close();
  const lines = fieldsOf(JSON.parse(intent)).map((field) => `GET /api/events/intent -> ${field}`);

  let etag = "";
  for (const [request, body, headers] of REQUESTS) {
    const [method, path] = request.split(" ");
    const response = await fetch(new URL(path, pageUrl), {
      method,
      body,
      headers: headers?.["if-match"] ? { "if-match": etag } : headers,
    });
    etag = response.headers.get("etag") ?? etag;
    const type = response.ok ? response.headers.get("content-type")?.split(";")[0] : undefined;
    // The examples are random, and so are their fields.
    const hasFields = type === "application/json" && !path.includes("examples");
    const fields = hasFields ? fieldsOf(await response.json()) : [];
    if (!hasFields) await response.body?.cancel();
    lines.push(...[response.status, type, ...fields].filter(Boolean).map((fact) => `${request} -> ${fact}`));
  }
  return lines;
}
