import type { HttpBindings } from "@hono/node-server";
import type { Context, Hono, MiddlewareHandler } from "hono";
import { z } from "zod";
import { causeOf } from "#shared/base/errors";
import { decodeText } from "#shared/base/text-file";
import { checkShape, parseMessage } from "#shared/protocol/messages";
import { TOPIC_LEVEL } from "#shared/protocol/topics";
import type { Settings } from "#shared/settings/schema";
import { refuse } from "./errors.js";

export type Api = Hono<{ Bindings: HttpBindings }>;
export type Call = Context<{ Bindings: HttpBindings }>;

type ByteLimit = "limits.json-bytes" | "limits.packet-bytes";

/** Limits how many requests are under way, because each may hold a large body and a decoder. */
export function limitRequests(settings: Settings): MiddlewareHandler {
  let open = 0;
  return async (_, next) => {
    const limit = settings["limits.http-requests"];
    if (open >= limit) refuse("too-many-requests", `${limit} requests are under way already (limits.http-requests).`);
    open++;
    await next().finally(() => open--);
  };
}

export async function bytesOf({ env: { incoming } }: Call, settings: Settings, key: ByteLimit): Promise<Buffer> {
  const check = (length: number): void => {
    if (length > settings[key]) refuse("too-large", `The request is over ${settings[key]} bytes (${key}).`);
  };
  check(Number(incoming.headers["content-length"]));
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of incoming.iterator({ destroyOnReturn: false })) {
    length += chunk.length;
    check(length);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export async function textOf(call: Call, settings: Settings, key: ByteLimit = "limits.json-bytes"): Promise<string> {
  return decodeText(await bytesOf(call, settings, key));
}

export async function jsonOf<T>(call: Call, settings: Settings, shape: z.ZodType<T>): Promise<T> {
  const bytes = await bytesOf(call, settings, "limits.json-bytes");
  try {
    return parseMessage(shape, bytes, bytes.length);
  } catch (error) {
    return refuse("bad-input", `The request is faulty: ${causeOf(error)}.`);
  }
}

export function queryOf<Shape extends z.ZodRawShape>(call: Call, shape: Shape): z.output<z.ZodObject<Shape>> {
  return checkShape(z.object(shape), call.req.query());
}

export const flag = z.stringbool().optional();
export const siteId = z.string().regex(TOPIC_LEVEL, "must be the id of a site");

export function wantsJson(call: Call): boolean {
  return call.req.header("accept")?.includes("application/json") ?? false;
}

export function wavResponse(call: Call, wav: Buffer): Response {
  return call.body(new Uint8Array(wav), 200, { "content-type": "audio/wav" });
}
