import { createInterface } from "node:readline";
import { decodeText } from "#shared/base/text-file";

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value)}\n`);
}

/** Each line of stdin that is not blank, as soon as it has come in, with its number. */
export async function* stdinLines(): AsyncGenerator<[text: string, line: number]> {
  let line = 0;
  // latin1 preserves the bytes, so that `decodeText` can handle a line that is not UTF-8.
  for await (const bytes of createInterface({
    input: process.stdin.setEncoding("latin1"),
    crlfDelay: Number.POSITIVE_INFINITY,
  })) {
    const text = decodeText(Buffer.from(bytes, "latin1")).trim();
    line++;
    if (text !== "") yield [text, line];
  }
}

/** The arguments, or the lines of stdin if there are none. */
export function argumentsOrLines(args: string[]): AsyncIterable<[string, number]> | [string, number][] {
  return args.length > 0 ? args.map((text, index) => [text, index + 1]) : stdinLines();
}

/**
 * Works on several items at once, and delivers the results in order. An item is read only when there is room for it,
 * so the input may be endless.
 */
export async function inOrder<Item, Result>(
  items: AsyncIterable<Item> | Iterable<Item>,
  concurrency: number,
  work: (item: Item) => Promise<Result>,
  deliver: (result: Result) => void,
): Promise<void> {
  const underWay: Promise<void>[] = [];
  try {
    for await (const item of items) {
      const delivered = Promise.all([work(item), underWay.at(-1)]).then(([result]) => deliver(result));
      // Avoid an unhandled rejection if the delivery fails before it is awaited below.
      delivered.catch(() => {});
      if (underWay.push(delivered) >= concurrency) await underWay.shift();
    }
  } finally {
    await underWay.at(-1);
  }
}

/** Shows a progress count on stderr, but only if stderr is a terminal and stdout is redirected. */
export function showProgress(done: number, total?: number): void {
  if (!process.stderr.isTTY || process.stdout.isTTY) return;
  process.stderr.write(done === total ? "\r\x1b[K" : `\r${done}${total ? ` of ${total}` : ""} done`);
}

export function untilStopped(signal: AbortSignal): Promise<unknown> {
  return new Promise((resolve) => (signal.aborted ? resolve(undefined) : signal.addEventListener("abort", resolve)));
}
