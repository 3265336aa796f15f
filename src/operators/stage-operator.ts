import { concat, defer, map, type OperatorFunction, of } from "rxjs";
import type { Emit, Stage } from "../dive/stage.js";
import type { Frame } from "../model/frame.js";
import type { Result } from "../model/results.js";

/** What passes between the operators: some samples, and what has been found so far on their way. */
export interface Chunk {
  frame: Frame;
  results: Result[];
}

export type ChunkOperator = OperatorFunction<Chunk, Chunk>;

function chunkFrom(earlier: Result[], work: (emit: Emit) => Frame): Chunk {
  const results = [...earlier];
  return { frame: work((result) => results.push(result)), results };
}

/**
 * A stage as an RxJS operator. Only completion finishes the stage: an error or unsubscribing does not. Each subscription
 * starts afresh, unless the caller gives a `state` of its own, to save or to carry on from.
 */
export function stageOperator<State>(stage: Stage<State>, state?: State): ChunkOperator {
  return (chunks$) =>
    defer(() => {
      const own = state ?? stage.start();
      return concat(
        chunks$.pipe(map(({ frame, results }) => chunkFrom(results, (emit) => stage.step(own, frame, emit)))),
        defer(() => of(chunkFrom([], (emit) => stage.finish(own, emit)))),
      );
    });
}
