import { type Frame, Mark } from "../../model/frame.js";
import { EMPTY_FRAME, filterFrame, sliceFrame } from "../frames.js";
import type { Emit, Stage } from "../stage.js";
import { extendStretch } from "../stretches.js";
import { STEPS_CONSIDERED } from "./common-step.js";
import { closeFault, type OpenFault } from "./open-fault.js";
import { type SharedTimes, sharesTimes, spreadTimes, startSharedTimes } from "./shared-times.js";
import { withWarmUp } from "./with-warm-up.js";

interface Repeats extends OpenFault {
  previous: Frame;
  /** Set when the record has several samples to each time stamp, so that like rows are not repeats. */
  shared?: SharedTimes;
}

const same = (a = Number.NaN, b = Number.NaN): boolean => a === b || (Number.isNaN(a) && Number.isNaN(b));

function repeatsRow(frame: Frame, i: number, before: Frame, j: number): boolean {
  if (frame.timeMs[i] !== before.timeMs[j] || frame.marks[i] & Mark.restart) return false;
  const names = [...Object.keys(frame.channels), ...Object.keys(before.channels)];
  return (
    same(frame.rawM[i], before.rawM[j]) &&
    names.every((name) => same(frame.channels[name]?.[i], before.channels[name]?.[j]))
  );
}

function dropRepeats(state: Repeats, frame: Frame, emit: Emit): Frame {
  const { timeMs } = frame;
  if (timeMs.length === 0) return frame;
  const keep = new Uint8Array(timeMs.length).fill(1);
  for (let i = 0; i < timeMs.length; i++) {
    const repeated =
      i === 0
        ? repeatsRow(frame, 0, state.previous, 0)
        : timeMs[i] === timeMs[i - 1] && repeatsRow(frame, i, frame, i - 1);
    if (repeated) {
      keep[i] = 0;
      state.faulty = extendStretch(state.faulty, frame, i);
    } else if (state.faulty) closeFault(state, "repeat", emit);
  }
  state.previous = sliceFrame(frame, timeMs.length - 1);
  return filterFrame(frame, keep);
}

/**
 * Drops a row with the time and values of the one before. If the opening steps show several samples to each time stamp,
 * it spreads them evenly instead, and then looks ahead to the next stamp.
 */
export function repeatStage(): Stage {
  return withWarmUp<Repeats>({
    needs: () => STEPS_CONSIDERED + 1,
    start: (opening) => ({
      previous: EMPTY_FRAME,
      shared: sharesTimes(opening.timeMs) ? startSharedTimes() : undefined,
    }),
    step: (state, frame, emit) =>
      state.shared ? spreadTimes(state.shared, frame, false, emit) : dropRepeats(state, frame, emit),
    finish(state, emit) {
      closeFault(state, "repeat", emit);
      return state.shared ? spreadTimes(state.shared, EMPTY_FRAME, true, emit) : EMPTY_FRAME;
    },
  });
}
