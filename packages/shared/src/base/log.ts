/** Structured fields for a log collector. The message must make sense without them. */
export type LogFields = Record<string, string | number | boolean | undefined>;

export type Log = Record<"debug" | "info" | "warn", (message: string, fields?: LogFields) => void>;

export const silentLog: Log = { debug() {}, info() {}, warn() {} };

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
 * Rate-limits a log whose lines clients can trigger. Each minute allows 20 warnings, all different, and 60 info lines,
 * up to 5 of them alike.
 */
export function rateLimitedLog(log: Log): Log {
  return {
    debug: (...line) => log.debug(...line),
    info: rateLimited((...line) => log.info(...line), { inAll: 60, ofEach: 5 }),
    warn: rateLimited((...line) => log.warn(...line), { inAll: 20, ofEach: 1 }),
  };
}

function rateLimited(write: Log["info"], most: { inAll: number; ofEach: number }): Log["info"] {
  let shown: string[] = [];
  let since = Number.NEGATIVE_INFINITY;
  return (message, fields) => {
    if (performance.now() - since > 60_000) [shown, since] = [[], performance.now()];
    if (shown.length >= most.inAll || shown.filter((each) => each === message).length >= most.ofEach) return;
    write(shown.push(message) < most.inAll ? message : `${message} (no more such lines for a minute)`, fields);
  };
}
