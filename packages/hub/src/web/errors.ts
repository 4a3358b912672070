import type { ErrorCode } from "#shared/base/errors";

/** Each error response names its code in this header. */
export const ERROR_HEADER = "x-earshot-error";

/** The codes of the server's own refusals. Like those of `EarshotError`, they are never renamed. */
const STATUS_OF = {
  "bad-input": 400,
  unauthorized: 401,
  forbidden: 403,
  "not-found": 404,
  conflict: 409,
  "file-changed": 412,
  "too-large": 413,
  "version-required": 428,
  "too-many-requests": 429,
  failed: 500,
  "no-broker": 503,
  file: 507,
} as const;

type RefusalCode = keyof typeof STATUS_OF;

/** A request that is answered with an error status, a code and a line of text. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    readonly code: RefusalCode | ErrorCode,
    message: string,
  ) {
    super(message);
  }

  static of(code: RefusalCode, message: string): HttpError {
    return new HttpError(STATUS_OF[code], code, message);
  }

  get headers(): Record<string, string> {
    return { "content-type": "text/plain; charset=UTF-8", [ERROR_HEADER]: this.code };
  }

  response(): Response {
    return new Response(`${this.message}\n`, { status: this.status, headers: this.headers });
  }
}

export function refuse(code: RefusalCode, message: string): never {
  throw HttpError.of(code, message);
}
