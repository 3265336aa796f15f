import { type Frame, Mark } from "../../model/frame.js";
import { dequeue, emptyQueue, enqueue, type FrameQueue } from "../frame-queue.js";
import { joinFrames, sliceFrame } from "../frames.js";
import { MAX_HELD_SAMPLES } from "../stage.js";
import { type OffsetEstimate, type OffsetMethod, subtractOffsets } from "./offset-method.js";
import { advanceFilter, type FilterSettings, type QuantileFilter, quantileFilter } from "./quantile-filter.js";

interface FilterState {
  filter: QuantileFilter;
  held: FrameQueue;
  /** The last offset from before the filter was started afresh. */
  fallbackM: number;
}

/** Settles every held sample as at the end of a record, and starts the filter afresh. */
function flush(state: FilterState, settings: FilterSettings): Frame {
  const offsetM = advanceFilter(state.filter, settings, [], true);
  const { lastM } = state.filter;
  const frame = dequeue(state.held);
  state.filter = quantileFilter(settings);
  if (Number.isNaN(lastM)) {
    const marks = frame.marks.map((mark) => mark | Mark.offsetUncertain);
    return subtractOffsets(frame, offsetM.fill(state.fallbackM), marks);
  }
  state.fallbackM = lastM;
  return subtractOffsets(frame, offsetM);
}

/** While the first window fills, the shallowest reading so far stands in for its low quantile. */
function latest({ filter, fallbackM }: FilterState): OffsetEstimate {
  if (!Number.isNaN(filter.lastM)) return { offsetM: filter.lastM, state: "tracking" };
  return { offsetM: Number.isFinite(filter.shallowestM) ? filter.shallowestM : fallbackM, state: "warming-up" };
}

/** diveMove's "filter" correction. It looks half of each window ahead, and a whole window at the start. */
export function filterOffsets(settings: FilterSettings): OffsetMethod<FilterState> {
  return {
    start: () => ({ filter: quantileFilter(settings), held: emptyQueue(), fallbackM: 0 }),
    step(state, frame) {
      const done: Frame[] = [];
      for (let from = 0; from < frame.seq.length; ) {
        const to = Math.min(frame.seq.length, from + MAX_HELD_SAMPLES - state.held.length);
        const part = sliceFrame(frame, from, to);
        enqueue(state.held, part);
        const offsetM = advanceFilter(state.filter, settings, part.depthM, false);
        done.push(subtractOffsets(dequeue(state.held, offsetM.length), offsetM));
        if (state.held.length === MAX_HELD_SAMPLES) done.push(flush(state, settings));
        from = to;
      }
      return joinFrames(done);
    },
    finish: (state) => flush(state, settings),
    latest,
  };
}
