import { deserialize, serialize } from "node:v8";
import { type Observable, Subject } from "rxjs";
import { chain } from "../dive/chain.js";
import { type Pipeline, pipelineStages } from "../dive/pipeline.js";
import type { Stage } from "../dive/stage.js";
import type { OffsetEstimate } from "../dive/zoc/offset-method.js";
import { currentOffset } from "../dive/zoc/zoc-stage.js";
import type { DiveSettings } from "../model/dive-settings.js";
import type { Dive, Phase, Result } from "../model/results.js";
import type { SampleBatch } from "../model/samples.js";
import { numberSamples } from "../operators/number-samples.js";
import { type Chunk, stageOperator } from "../operators/stage-operator.js";
import { type ResultRecord, resultRecord } from "../store/dive-record.js";

type States = { [Name in keyof Pipeline]: ReturnType<Pipeline[Name]["start"]> };

interface Progress {
  states: States;
  /** The last sample taken in, and the last to have come out of every stage. */
  seq: number;
  settledSeq: number;
  settledMs: number;
}

/** How far the stages have got: the last sample taken in, the last to have come out of them all, and the offset now. */
export interface Position {
  seq: number;
  settled: { seq: number; timeMs: number };
  offset: OffsetEstimate;
}

/** What a stage would still report if the record ended now. Its state is left as it was. */
function previewOf<State>(stage: Stage<State>, state: State): Result[] {
  const results: Result[] = [];
  stage.finish(deserialize(serialize(state)), (result) => results.push(result));
  return results;
}

function startStates({ cleaning, zoc, wetDry, timeBudget, dives }: Pipeline): States {
  return {
    cleaning: cleaning.start(),
    zoc: zoc.start(),
    wetDry: wetDry.start(),
    timeBudget: timeBudget.start(),
    dives: dives.start(),
  };
}

/** One run's operators, with their state in reach so that it can be saved, restored and previewed. It does no I/O. */
export class Processor {
  /** Found and not yet stored. Whoever stores them empties it. */
  results: ResultRecord[] = [];
  finished = false;
  readonly #stages: Pipeline;
  #progress: Progress;
  #batches$: Subject<SampleBatch>;
  /** While another thread runs the stages: where batches go, and the last word of how far it has got. */
  #loan?: { feed(batch: SampleBatch): void; position: Position };
  #failure: unknown;

  constructor(
    readonly settings: DiveSettings,
    snapshot?: Uint8Array,
  ) {
    this.#stages = pipelineStages(settings);
    this.#progress = snapshot
      ? deserialize(snapshot)
      : { states: startStates(this.#stages), seq: 0, settledSeq: 0, settledMs: Number.NaN };
    this.#batches$ = this.#connect();
  }

  /** The last sample taken in. */
  get seq(): number {
    return this.#progress.seq;
  }

  get position(): Position {
    if (this.#loan) return this.#loan.position;
    const { seq, settledSeq, settledMs, states } = this.#progress;
    return { seq, settled: { seq: settledSeq, timeMs: settledMs }, offset: currentOffset(states.zoc) };
  }

  get settled(): Position["settled"] {
    return this.position.settled;
  }

  get offset(): OffsetEstimate {
    return this.position.offset;
  }

  feed(batch: SampleBatch): void {
    if (this.#loan) this.#loan.feed(batch);
    else this.#batches$.next(batch);
    if (this.#failure) throw this.#failure;
    this.#progress.seq += batch.timeMs.length;
  }

  /** The deployment has ended. Shutting down or losing the link is no reason to call this. */
  finish(): void {
    this.#batches$.complete();
    if (this.#failure) throw this.#failure;
    this.finished = true;
  }

  snapshot(): Buffer {
    return serialize(this.#progress);
  }

  /** The dives that are not final yet, as they would be if the record ended now; the last may be one still going on. */
  previewDives(): Dive[] {
    const { cleaning, zoc, wetDry, dives } = this.#stages;
    const { states } = this.#progress;
    const results = previewOf(chain(cleaning, zoc, wetDry, dives), [
      states.cleaning,
      states.zoc,
      states.wetDry,
      states.dives,
    ]);
    return results.filter((result) => result.kind === "dive");
  }

  /** The phases that are not final yet, as far as the samples that have settled. */
  previewPhases(): Phase[] {
    return previewOf(this.#stages.timeBudget, this.#progress.states.timeBudget).filter(
      (result) => result.kind === "phase",
    );
  }

  /** Hands batches to `feed` in place of the stages, until `takeBack`. */
  lend(feed: (batch: SampleBatch) => void): void {
    this.#loan = { feed, position: this.position };
  }

  /** Takes in what the borrower of the stages has found. */
  hear(results: ResultRecord[], position: Position): void {
    for (const result of results) this.results.push(result);
    if (this.#loan) this.#loan.position = position;
  }

  /** Carries on from the borrower's snapshot, which must include every batch that was fed. */
  takeBack(snapshot: Uint8Array): void {
    this.#loan = undefined;
    this.#progress = deserialize(snapshot);
    this.#batches$ = this.#connect();
  }

  #connect(): Subject<SampleBatch> {
    const batches$ = new Subject<SampleBatch>();
    this.#chunks(batches$).subscribe({
      next: (chunk) => this.#collect(chunk),
      error: (error) => {
        this.#failure = error;
      },
    });
    return batches$;
  }

  #chunks(batches$: Observable<SampleBatch>): Observable<Chunk> {
    const { cleaning, zoc, wetDry, timeBudget, dives } = this.#stages;
    const { states, seq } = this.#progress;
    return batches$.pipe(
      numberSamples(seq + 1),
      stageOperator(cleaning, states.cleaning),
      stageOperator(zoc, states.zoc),
      stageOperator(wetDry, states.wetDry),
      stageOperator(timeBudget, states.timeBudget),
      stageOperator(dives, states.dives),
    );
  }

  #collect({ frame: { seq, timeMs }, results }: Chunk): void {
    for (const result of results) this.results.push(resultRecord(result));
    if (seq.length === 0) return;
    this.#progress.settledSeq = seq[seq.length - 1];
    this.#progress.settledMs = timeMs[seq.length - 1];
  }
}
