import type { SampleBatch } from "../model/samples.js";
import type { RecordInfo, SamplesEvent } from "../model/source-events.js";
import { appendSamples } from "../store/append-samples.js";
import { type Clock, type ClockedBatch, continuesSpan, onStoredClock } from "../store/clocks.js";
import { saveInfo, savePosition } from "../store/deployments.js";
import { type Rejections, saveRejections } from "../store/rejections.js";
import type { Database } from "../store/sql.js";

/** Live batches hold a sample or two, and each has a fixed cost in the stages and the store, so small ones are joined. */
const SMALL_BATCH = 1024;

function joinColumns(columns: Float64Array[]): Float64Array {
  const joined = new Float64Array(columns.reduce((sum, column) => sum + column.length, 0));
  columns.reduce((at, column) => {
    joined.set(column, at);
    return at + column.length;
  }, 0);
  return joined;
}

const channelNames = (batch: SampleBatch): string[] => Object.keys(batch.channels ?? {});

function joinBatches(batches: ClockedBatch[]): ClockedBatch {
  if (batches.length === 1) return batches[0];
  const join = (pick: (batch: SampleBatch) => Float64Array | undefined): Float64Array =>
    joinColumns(batches.map((batch) => pick(batch) as Float64Array));
  const channels = channelNames(batches[0]).map((name) => [name, join((batch) => batch.channels?.[name])]);
  return {
    ...batches[0],
    timeMs: join((b) => b.timeMs),
    depthM: join((b) => b.depthM),
    channels: Object.fromEntries(channels),
  };
}

function canJoin(last: ClockedBatch, next: ClockedBatch): boolean {
  const small = last.timeMs.length < SMALL_BATCH && next.timeMs.length < SMALL_BATCH;
  return (
    small && continuesSpan({ ...last, ...last.clock }, next) && channelNames(last).join() === channelNames(next).join()
  );
}

/** What one tag has sent that is not stored yet. */
export class Inbox {
  /** Batches that `seal` has handed out, in order. */
  sealed: ClockedBatch[] = [];
  rejections: Rejections = new Map();
  samples = 0;
  info?: RecordInfo;
  position?: string;
  #infoStoredIn?: number;
  #groups: ClockedBatch[][] = [];

  /** `clock` is that of the deployment's last stored sample. */
  constructor(private clock?: Clock) {}

  describe(info: RecordInfo): void {
    this.info = info;
    this.#infoStoredIn = undefined;
  }

  /** Returns the samples on the stored clock. */
  add(event: SamplesEvent): ClockedBatch {
    const batch = onStoredClock(event.batch, event.clock, this.clock);
    this.clock = batch.clock;
    this.position = event.position ?? this.position;
    if (batch.timeMs.length === 0) return batch;
    this.samples += batch.timeMs.length;
    const group = this.#groups.at(-1);
    if (group && canJoin(group[group.length - 1], batch)) group.push(batch);
    else this.#groups.push([batch]);
    return batch;
  }

  /** Closes the batches added since the last call, and adds them to `sealed`. */
  seal(): void {
    for (const group of this.#groups.splice(0)) this.sealed.push(joinBatches(group));
  }

  /** Stores the sealed samples and all else. Returns what to call once that has committed. */
  write(db: Database, deploymentId: number): () => void {
    for (const batch of this.sealed) appendSamples(db, deploymentId, batch);
    saveRejections(db, deploymentId, this.rejections);
    if (this.info && this.#infoStoredIn !== deploymentId) saveInfo(db, deploymentId, this.info);
    if (this.position !== undefined) savePosition(db, deploymentId, this.position);
    return () => {
      this.sealed = [];
      this.samples = 0;
      this.rejections = new Map();
      this.#infoStoredIn = deploymentId;
    };
  }
}
