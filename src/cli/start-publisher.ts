import type { PublishSettings } from "../model/broker-settings.js";
import type { PublisherEvents, RunningPublisher } from "../outputs/mqtt/publisher-thread.js";

/**
 * Publishes a database that exists, from a thread and a connection of its own; with no `--broker` it does nothing. It throws
 * for a wrong flag or an unreadable file, and never waits for the network.
 */
export async function startPublisher(
  databasePath: string,
  flags: PublishSettings,
  events: PublisherEvents,
): Promise<RunningPublisher> {
  if (flags.broker === undefined) return { close: async () => {} };
  return (await import("../outputs/mqtt/publisher-thread.js")).startPublisherThread(databasePath, flags, events);
}
