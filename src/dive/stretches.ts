import type { Frame } from "../model/frame.js";
import type { Stretch } from "../model/results.js";

/** The stretch from sample `first` of a frame to sample `last`. */
export function stretchOf(frame: Frame, first: number, last: number = first): Stretch {
  return {
    firstSeq: frame.seq[first],
    lastSeq: frame.seq[last],
    startMs: frame.timeMs[first],
    endMs: frame.timeMs[last],
  };
}

/** Moves the end of a stretch to sample `last`, or starts one there. */
export function extendStretch(stretch: Stretch | undefined, frame: Frame, last: number): Stretch {
  if (!stretch) return stretchOf(frame, last);
  stretch.lastSeq = frame.seq[last];
  stretch.endMs = frame.timeMs[last];
  return stretch;
}

/** Last − first time + interval, to the microsecond, so that rounding never decides a threshold. */
export function stretchLengthS({ startMs, endMs }: Stretch, intervalS: number): number {
  return Math.round((endMs - startMs + intervalS * 1000) * 1000) / 1e6;
}
