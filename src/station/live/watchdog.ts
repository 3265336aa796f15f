import { execFile } from "node:child_process";
import { interval, type Subscription } from "rxjs";

/** Node has no datagram Unix sockets, so systemd's own tool carries the message. */
function notify(message: string, warn: (message: string) => void): void {
  execFile("systemd-notify", [message], { timeout: 10_000 }, (error) => {
    if (error) warn(`cannot reach systemd's watchdog: ${error.message.split("\n")[0]}`);
  });
}

/** Under systemd, reports that the station is ready, and then that its event loop still turns. Elsewhere does nothing. */
export function feedWatchdog(warn: (message: string) => void): Subscription | undefined {
  if (!process.env.NOTIFY_SOCKET) return undefined;
  notify("READY=1", warn);
  const limitMs = Number(process.env.WATCHDOG_USEC) / 1000;
  return limitMs > 0 ? interval(limitMs / 4).subscribe(() => notify("WATCHDOG=1", warn)) : undefined;
}
