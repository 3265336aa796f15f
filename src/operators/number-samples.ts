import { defer, map, type OperatorFunction } from "rxjs";
import { batchFrame } from "../dive/batch-frame.js";
import { checkBatch, type SampleBatch } from "../model/samples.js";
import type { Chunk } from "./stage-operator.js";

/** The first operator of a pipe: copies each batch into a chunk, and numbers its samples from `firstSeq`. */
export function numberSamples(firstSeq = 1): OperatorFunction<SampleBatch, Chunk> {
  return (batches$) =>
    defer(() => {
      let nextSeq = firstSeq;
      return batches$.pipe(
        map((batch) => {
          checkBatch(batch, nextSeq);
          const frame = batchFrame(batch, nextSeq);
          nextSeq += frame.seq.length;
          return { frame, results: [] };
        }),
      );
    });
}
