import { causeOf } from "./errors.js";
import type { Log } from "./log.js";
import { runProgram } from "./program.js";

/** Under systemd, reports readiness and then pings the watchdog for as long as the event loop runs. */
export function feedWatchdog(log: Log): void {
  const { NOTIFY_SOCKET, WATCHDOG_USEC } = process.env;
  if (!NOTIFY_SOCKET) return;
  // Run systemd-notify, because Node.js cannot write to a Unix datagram socket.
  const notify = (state: string): void =>
    void runProgram("systemd-notify", [state], { limitSeconds: 10 }).catch((error) =>
      log.warn(`systemd-notify ${causeOf(error)}.`),
    );
  notify("READY=1");
  if (Number(WATCHDOG_USEC) > 0) setInterval(notify, Number(WATCHDOG_USEC) / 1000 / 3, "WATCHDOG=1").unref();
}
