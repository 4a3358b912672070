import { causeOf } from "./errors.js";
import type { Log } from "./log.js";
import { runProgram } from "./program.js";

/** Under systemd, says that the service is up, and goes on saying so for as long as its event loop turns. */
export function feedWatchdog(log: Log): void {
  const { NOTIFY_SOCKET, WATCHDOG_USEC } = process.env;
  if (!NOTIFY_SOCKET) return;
  // Node.js cannot write to a datagram socket in the file system.
  const notify = (state: string): void =>
    void runProgram("systemd-notify", [state], { limitSeconds: 10 }).catch((error) =>
      log.warn(`systemd-notify ${causeOf(error)}.`),
    );
  notify("READY=1");
  if (Number(WATCHDOG_USEC) > 0) setInterval(notify, Number(WATCHDOG_USEC) / 1000 / 3, "WATCHDOG=1").unref();
}
