export type Log = Record<"debug" | "info" | "warn", (message: string) => void>;

export const silentLog: Log = { debug() {}, info() {}, warn() {} };

/** One line per message on stderr, which keeps stdout for results. */
export function stderrLog(debug: boolean): Log {
  // Messages quote text from the network, which must not forge lines or steer the terminal.
  const write = (message: string): void => void process.stderr.write(`${message.replace(/\p{Cc}+/gu, " ")}\n`);
  return {
    debug: (message) => (debug ? write(`debug: ${message}`) : undefined),
    info: write,
    warn: (message) => write(`warning: ${message}`),
  };
}

const WARNINGS_A_MINUTE = 20;

/** For warnings that others can cause at will: each is shown once a minute, and only so many in all. */
export function withoutFloods(log: Log): Log {
  const shown = new Set<string>();
  let since = 0;
  const warn = (message: string): void => {
    if (Date.now() - since > 60_000) {
      shown.clear();
      since = Date.now();
    }
    if (shown.has(message) || shown.size >= WARNINGS_A_MINUTE) return;
    shown.add(message);
    log.warn(shown.size < WARNINGS_A_MINUTE ? message : `${message} (no more such warnings for a minute)`);
  };
  return { ...log, warn };
}
