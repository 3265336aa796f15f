import { availableParallelism } from "node:os";
import type { Recorder } from "../recorder.js";
import type { StageThread } from "../stage-thread.js";

/** For a shorter record, starting a thread and warming it up takes as long as it saves. */
const LONG_RECORD_SAMPLES = 250_000;

/** Moves the stages of a replay's first long record to a thread of their own, where there is a core for it. */
export class SecondCore {
  /** How much of the input has been read, if that is known, which foretells a record's length. */
  fractionRead = 1;
  #thread?: StageThread;
  #available = availableParallelism() > 1;

  /** Call this before each commit. It waits while the thread is far behind. */
  async share(recorders: Recorder[]): Promise<void> {
    const long = this.#available && recorders.find((recorder) => this.#isLong(recorder));
    if (long) {
      this.#available = false;
      const { StageThread } = await import("../stage-thread.js");
      if (StageThread.canStart()) this.#thread = new StageThread(long.processor);
    }
    await this.#thread?.room();
  }

  /** Brings the stages back to this thread for good. */
  async close(): Promise<void> {
    const thread = this.#thread;
    this.#available = false;
    this.#thread = undefined;
    await thread?.close();
  }

  #isLong({ options, processor, waitingSamples }: Recorder): boolean {
    return !options.previews && processor.seq + waitingSamples >= LONG_RECORD_SAMPLES * this.fractionRead;
  }
}
