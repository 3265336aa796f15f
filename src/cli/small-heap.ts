import { setFlagsFromString } from "node:v8";

/**
 * Stops the young generation growing, and collects the old one sooner. Left alone, V8 trades some 60 MB of garbage for a
 * little speed. The flags that would set its sizes work only on Node's own command line; these are read as it runs.
 */
export function keepHeapSmall(): void {
  const stopGrowth = (): void => setFlagsFromString("--semi-space-growth-factor=1");
  stopGrowth();
  setFlagsFromString("--heap-growing-percent=30");
  // A new thread's heap starts at this size in MB, and setting it up puts the growth factor back to 2.
  setFlagsFromString("--min-semi-space-size=2");
  process.on("worker", (worker) => worker.once("online", stopGrowth));
}
