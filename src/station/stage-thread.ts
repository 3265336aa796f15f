import { EventEmitter, once } from "node:events";
import { existsSync } from "node:fs";
import { Worker } from "node:worker_threads";
import type { DiveSettings } from "../model/dive-settings.js";
import type { SampleBatch } from "../model/samples.js";
import type { ResultRecord } from "../store/dive-record.js";
import type { Position, Processor } from "./processor.js";

const WORKER = new URL("./stages-worker.js", import.meta.url);

/** Enough to keep the thread busy through a commit. */
const MOST_SAMPLES_AHEAD = 65_536;

/** Left alone, the thread's young generation grows to 48 MB, and keeps as much again in arrays that are done with. */
const YOUNG_GENERATION_MB = 6;

export interface StageThreadData {
  settings: DiveSettings;
  snapshot: Uint8Array;
}

export type StageRequest = SampleBatch | "give-back";

export interface StageReply {
  results: ResultRecord[];
  position: Position;
  snapshot?: Uint8Array;
}

/**
 * Runs a processor's stages on another core, while this one reads and stores. The processor is fed as before, and its
 * results come a little later. It can be finished, previewed or saved only after `close`.
 */
export class StageThread {
  readonly #processor: Processor;
  readonly #worker: Worker;
  readonly #news = new EventEmitter();
  #reachedSeq: number;
  #closed = false;
  #failure?: Error;

  constructor(processor: Processor) {
    this.#processor = processor;
    this.#reachedSeq = processor.seq;
    const workerData: StageThreadData = { settings: processor.settings, snapshot: processor.snapshot() };
    const resourceLimits = { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB };
    this.#worker = new Worker(WORKER, { workerData, resourceLimits, execArgv: [] });
    this.#worker.on("message", (reply) => this.#receive(reply));
    this.#worker.on("error", (error) => {
      this.#failure = error;
      this.#news.emit("news");
    });
    processor.lend((batch) => this.#send(batch));
  }

  /** The thread's code is a file of its own, which a program that bundles this library may have left out. */
  static canStart(): boolean {
    return existsSync(WORKER);
  }

  /** Waits while the thread is far behind, which bounds the samples in memory. */
  room(): Promise<void> {
    return this.#until(() => this.#processor.seq - this.#reachedSeq <= MOST_SAMPLES_AHEAD);
  }

  /** Waits for all that was fed, and gives the processor its stages back. */
  async close(): Promise<void> {
    this.#send("give-back");
    await this.#until(() => this.#closed);
    await this.#worker.terminate();
  }

  #send(request: StageRequest): void {
    this.#worker.postMessage(request);
  }

  #receive({ results, position, snapshot }: StageReply): void {
    this.#processor.hear(results, position);
    this.#reachedSeq = position.seq;
    if (snapshot) {
      this.#processor.takeBack(snapshot);
      this.#closed = true;
    }
    this.#news.emit("news");
  }

  async #until(condition: () => boolean): Promise<void> {
    while (!this.#failure && !condition()) await once(this.#news, "news");
    if (this.#failure) throw this.#failure;
  }
}
