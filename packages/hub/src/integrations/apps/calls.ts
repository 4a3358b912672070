import type { WebSocket } from "ws";
import { z } from "zod";
import { causeOf } from "#shared/base/errors";

/** A failure that goes over the socket. Its `code` is the same in every language. */
export class CallError extends Error {
  constructor(
    message: string,
    readonly code?: string,
  ) {
    super(message);
  }
}

/** The other side gave no reply in time, or went away. */
export class NoReply extends Error {}

const reply = z.object({
  id: z.number(),
  success: z.boolean(),
  result: z.unknown().optional(),
  message: z.unknown().optional(),
  code: z.unknown().optional(),
});
const call = z.object({ id: z.number(), path: z.string(), arg: z.unknown().optional() });
/** The most incoming calls in progress. Without a limit, a peer that calls too fast would fill the memory. */
const MOST_SERVED = 100;

/** Two-way RPC on one WebSocket, in the app protocol of the Pia assistant. Each side numbers its own calls. */
export class Calls {
  private readonly waiting = new Map<number, (outcome: z.output<typeof reply> | NoReply) => void>();
  private count = 0;
  private served = 0;

  constructor(
    private readonly socket: WebSocket,
    private readonly serve: (path: string, arg: unknown) => unknown,
  ) {
    socket.on("message", (bytes) => this.receive(bytes.toString()));
    socket.on("close", () => {
      for (const settle of this.waiting.values()) settle(new NoReply("the connection was closed"));
    });
  }

  call(path: string, arg: unknown, limitSeconds: number): Promise<unknown> {
    const id = this.count++;
    return new Promise((resolve, reject) => {
      const settle = (outcome: z.output<typeof reply> | NoReply): void => {
        clearTimeout(timer);
        this.waiting.delete(id);
        if (outcome instanceof NoReply) reject(outcome);
        else if (outcome.success) resolve(outcome.result);
        else
          reject(
            new CallError(
              typeof outcome.message === "string" ? outcome.message : "",
              typeof outcome.code === "string" ? outcome.code : undefined,
            ),
          );
      };
      const timer = setTimeout(
        settle,
        limitSeconds * 1000,
        new NoReply(`there was no answer within ${limitSeconds} s`),
      );
      this.waiting.set(id, settle);
      this.send({ id, path, arg });
    });
  }

  private receive(text: string): void {
    const json = parseOrUndefined(text);
    const [asReply, asCall] = [reply.safeParse(json), call.safeParse(json)];
    if (asReply.success) this.waiting.get(asReply.data.id)?.(asReply.data);
    else if (asCall.success) void this.answer(asCall.data);
    // A malformed reply gets no error in return, or the two sides could exchange errors for ever.
    else if (typeof json?.success !== "boolean") {
      const id = ["number", "string"].includes(typeof json?.id) ? json?.id : null;
      this.send({
        id,
        success: false,
        message: "A call is a JSON object with a numeric id and a path.",
        code: "bad-call",
      });
    }
  }

  private async answer({ id, path, arg }: z.output<typeof call>): Promise<void> {
    try {
      if (++this.served > MOST_SERVED) throw new CallError(`${MOST_SERVED} calls are under way already.`, "busy");
      this.send({ id, success: true, result: await this.serve(path, arg) });
    } catch (error) {
      const code = (error as CallError | undefined)?.code;
      this.send({ id, success: false, message: error instanceof Error ? error.message : causeOf(error), code });
    } finally {
      this.served--;
    }
  }

  private send(message: object): void {
    if (this.socket.bufferedAmount > 2 ** 24) this.socket.terminate();
    this.socket.send(JSON.stringify(message), () => {});
  }
}

export function notFound(path: string): CallError {
  return new CallError(`404 There is no "${path.slice(0, 200)}".`, "not-found");
}

function parseOrUndefined(text: string): Record<string, unknown> | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
