import type { Context } from "hono";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import type { ErrorCode } from "#shared/base/errors";

/** Each error response names its code in this header. */
export const ERROR_HEADER = "x-earshot-error";

/** The codes with which a route refuses a request. Like those of `EarshotError`, they are never renamed. */
const STATUS_OF = {
  "bad-input": 400,
  forbidden: 403,
  "not-found": 404,
  conflict: 409,
  "file-changed": 412,
  "too-large": 413,
  "version-required": 428,
  "too-many-requests": 429,
  "no-broker": 503,
  file: 507,
} as const;

type RefusalCode = keyof typeof STATUS_OF;

/** Thrown by a route that refuses a request. */
export class HttpError extends Error {
  readonly status: ContentfulStatusCode;

  constructor(
    readonly code: RefusalCode,
    message: string,
  ) {
    super(message);
    this.status = STATUS_OF[code];
  }
}

export function refuse(code: RefusalCode, message: string): never {
  throw new HttpError(code, message);
}

export function errorResponse(
  call: Context,
  status: ContentfulStatusCode,
  { code, message }: { code: RefusalCode | ErrorCode; message: string },
): Response {
  return call.text(`${message}\n`, status, { [ERROR_HEADER]: code });
}
