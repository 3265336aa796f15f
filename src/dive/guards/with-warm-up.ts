import type { Frame } from "../../model/frame.js";
import { dequeue, emptyQueue, enqueue, type FrameQueue } from "../frame-queue.js";
import { EMPTY_FRAME, joinFrames, sliceFrame } from "../frames.js";
import type { Emit, Stage } from "../stage.js";

/** A stage that must see the opening samples of a record before it can start. */
export interface WarmingStage<State> extends Omit<Stage<State>, "start"> {
  /** How many opening samples it needs, given those seen so far. Seeing more must not change an answer once it is met. */
  needs(seen: Frame): number;
  start(opening: Frame): State;
}

interface WarmUp<State> {
  held: FrameQueue;
  started?: State;
}

/** Holds the opening samples back until the stage has seen enough of them, or the record ends. */
export function withWarmUp<State>(stage: WarmingStage<State>): Stage<WarmUp<State>> {
  function release(state: WarmUp<State>, frame: Frame, ending: boolean, emit: Emit): Frame {
    const seen = joinFrames([dequeue(state.held), frame]);
    if (seen.seq.length === 0) return seen;
    const needed = stage.needs(seen);
    if (seen.seq.length < needed && !ending) {
      enqueue(state.held, seen);
      return EMPTY_FRAME;
    }
    state.started = stage.start(sliceFrame(seen, 0, Math.min(needed, seen.seq.length)));
    return stage.step(state.started, seen, emit);
  }
  return {
    start: () => ({ held: emptyQueue() }),
    step: (state, frame, emit) =>
      state.started ? stage.step(state.started, frame, emit) : release(state, frame, false, emit),
    finish(state, emit) {
      const opening = release(state, EMPTY_FRAME, true, emit);
      return state.started ? joinFrames([opening, stage.finish(state.started, emit)]) : opening;
    },
  };
}
