/** Facts for a log collector. The message must stand without them. */
export type LogFields = Record<string, string | number | boolean | undefined>;

export type Log = Record<"debug" | "info" | "warn", (message: string, fields?: LogFields) => void>;

export const silentLog: Log = { debug() {}, info() {}, warn() {} };

const TEXT_PREFIXES = { debug: "debug: ", info: "", warn: "warning: " };

/** One line per message on stderr, which keeps stdout for results. */
export function stderrLog(debug: boolean, isJson = (): boolean => false): Log {
  const writer =
    (level: keyof Log): Log["info"] =>
    (text, fields) => {
      // Messages quote text from the network, which must not forge lines or steer the terminal.
      const message = text.replace(/\p{Cc}+/gu, " ");
      const line = isJson()
        ? JSON.stringify({ time: new Date().toISOString(), level, message, ...fields })
        : TEXT_PREFIXES[level] + message;
      process.stderr.write(`${line}\n`);
    };
  return { debug: debug ? writer("debug") : silentLog.debug, info: writer("info"), warn: writer("warn") };
}

/** For lines that others can cause at will: only so many are shown in a minute, and the same warning only once. */
export function withoutFloods(log: Log): Log {
  return {
    debug: (...line) => log.debug(...line),
    info: rationed((...line) => log.info(...line), { inAll: 60, ofEach: 5 }),
    warn: rationed((...line) => log.warn(...line), { inAll: 20, ofEach: 1 }),
  };
}

function rationed(write: Log["info"], most: { inAll: number; ofEach: number }): Log["info"] {
  let shown: string[] = [];
  let since = Number.NEGATIVE_INFINITY;
  return (message, fields) => {
    if (performance.now() - since > 60_000) [shown, since] = [[], performance.now()];
    if (shown.length >= most.inAll || shown.filter((each) => each === message).length >= most.ofEach) return;
    write(shown.push(message) < most.inAll ? message : `${message} (no more such lines for a minute)`, fields);
  };
}
