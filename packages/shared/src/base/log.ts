/** Structured fields for a log collector. The message must make sense without them. */
export type LogFields = Record<string, string | number | boolean | undefined>;

export type Log = Record<"debug" | "info" | "warn", (message: string, fields?: LogFields) => void>;

export const silentLog: Log = { debug() {}, info() {}, warn() {} };

/** Further kinds share one budget, in case a client can choose how a line begins. */
const MOST_KINDS = 50;

const TEXT_PREFIXES = { debug: "debug: ", info: "", warn: "warning: " };

/** One line per message on stderr, which keeps stdout for results. */
export function stderrLog(debug: boolean, isJson = (): boolean => false): Log {
  const writer =
    (level: keyof Log): Log["info"] =>
    (text, fields) => {
      // Remove control characters, so that text from the network cannot forge log lines or send terminal escapes.
      const message = text.replace(/\p{Cc}+/gu, " ");
      const line = isJson()
        ? JSON.stringify({ time: new Date().toISOString(), level, message, ...fields })
        : TEXT_PREFIXES[level] + message;
      process.stderr.write(`${line}\n`);
    };
  return { debug: debug ? writer("debug") : silentLog.debug, info: writer("info"), warn: writer("warn") };
}

/**
 * Rate-limits a log whose lines clients can trigger. Each minute allows 20 warnings of each kind, all different, and
 * 60 info lines of each kind, up to 5 of them alike. A line's kind is its `event`, or else its first two words.
 */
export function rateLimitedLog(log: Log): Log {
  return {
    debug: (...line) => log.debug(...line),
    info: rateLimited((...line) => log.info(...line), { ofKind: 60, alike: 5 }),
    warn: rateLimited((...line) => log.warn(...line), { ofKind: 20, alike: 1 }),
  };
}

function rateLimited(write: Log["info"], most: { ofKind: number; alike: number }): Log["info"] {
  const shownByKind = new Map<string, string[]>();
  let since = Number.NEGATIVE_INFINITY;
  return (message, fields) => {
    if (performance.now() - since > 60_000) {
      shownByKind.clear();
      since = performance.now();
    }
    const ownKind = String(fields?.event ?? message.split(" ", 2).join(" "));
    const kind = shownByKind.has(ownKind) || shownByKind.size < MOST_KINDS ? ownKind : "";
    const shown = shownByKind.get(kind) ?? [];
    shownByKind.set(kind, shown);
    if (shown.length >= most.ofKind || shown.filter((each) => each === message).length >= most.alike) return;
    write(shown.push(message) < most.ofKind ? message : `${message} (no more such lines for a minute)`, fields);
  };
}
