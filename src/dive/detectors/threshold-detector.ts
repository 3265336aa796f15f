import { type Detection, type Detector, wetDepth } from "./detector.js";

interface State {
  /** Where the dive under way began; -1 between dives. */
  first: number;
}

/** diveMove's dives: unbroken runs of wet samples deeper than `thresholdM`. Looks one sample ahead. */
export function thresholdDetector(thresholdM: number): Detector<State> {
  return {
    start: () => ({ first: -1 }),
    step(state, frame, position) {
      const found: Detection[] = [];
      let { first } = state;
      for (let i = 0; i < frame.seq.length; i++) {
        if (wetDepth(frame, i) > thresholdM) {
          if (first < 0) first = position + i;
        } else if (first >= 0) {
          found.push({ first, last: position + i - 1, truncatedStart: first === 0, truncatedEnd: false });
          first = -1;
        }
      }
      state.first = first;
      return found;
    },
    finish: ({ first }, length) =>
      first < 0 ? [] : [{ first, last: length - 1, truncatedStart: first === 0, truncatedEnd: true }],
    needsFrom: ({ first }, length) => (first < 0 ? length : first),
    underWay: ({ first }, length) => (first < 0 ? undefined : { first, last: length - 1 }),
  };
}
