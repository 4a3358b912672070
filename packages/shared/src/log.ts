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
