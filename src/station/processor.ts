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

type States = { [Name in keyof Pipeline]: ReturnType<Pipeline[Name]["start"]> };

interface Progress {
  states: States;
  /** The last sample taken in, and the last to have come out of every stage. */
  seq: number;
  settledSeq: number;
  settledMs: number;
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
  results: Result[] = [];
  finished = false;
  readonly #stages: Pipeline;
  readonly #progress: Progress;
  readonly #batches$ = new Subject<SampleBatch>();
  #failure: unknown;

  constructor(
    readonly settings: DiveSettings,
    snapshot?: Uint8Array,
  ) {
    this.#stages = pipelineStages(settings);
    this.#progress = snapshot
      ? deserialize(snapshot)
      : { states: startStates(this.#stages), seq: 0, settledSeq: 0, settledMs: Number.NaN };
    this.#chunks().subscribe({
      next: (chunk) => this.#collect(chunk),
      error: (error) => {
        this.#failure = error;
      },
    });
  }

  /** The last sample taken in. */
  get seq(): number {
    return this.#progress.seq;
  }

  /** The last sample to have come out of every stage. */
  get settled(): { seq: number; timeMs: number } {
    return { seq: this.#progress.settledSeq, timeMs: this.#progress.settledMs };
  }

  get offset(): OffsetEstimate {
    return currentOffset(this.#progress.states.zoc);
  }

  feed(batch: SampleBatch): void {
    this.#batches$.next(batch);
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

  #chunks(): Observable<Chunk> {
    const { cleaning, zoc, wetDry, timeBudget, dives } = this.#stages;
    const { states, seq } = this.#progress;
    return this.#batches$.pipe(
      numberSamples(seq + 1),
      stageOperator(cleaning, states.cleaning),
      stageOperator(zoc, states.zoc),
      stageOperator(wetDry, states.wetDry),
      stageOperator(timeBudget, states.timeBudget),
      stageOperator(dives, states.dives),
    );
  }

  #collect({ frame: { seq, timeMs }, results }: Chunk): void {
    for (const result of results) this.results.push(result);
    if (seq.length === 0) return;
    this.#progress.settledSeq = seq[seq.length - 1];
    this.#progress.settledMs = timeMs[seq.length - 1];
  }
}
