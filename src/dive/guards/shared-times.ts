import type { Frame } from "../../model/frame.js";
import { EMPTY_FRAME, joinFrames, sliceFrame } from "../frames.js";
import type { Emit } from "../stage.js";
import { stretchOf } from "../stretches.js";

/** A clock that has stopped must not hold the samples for ever. */
const MOST_TO_A_STAMP = 8192;

export interface SharedTimes {
  /** The samples of the latest stamp. */
  held: Frame;
  /** The usual time from one stamp to the next. */
  stampStepMs?: number;
  /** The time between samples under the stamp before. */
  spacingMs?: number;
}

export function startSharedTimes(): SharedTimes {
  return { held: EMPTY_FRAME };
}

/** Whether most of the time stamps have more than one sample. */
export function sharesTimes(timeMs: Float64Array): boolean {
  let stamps = 0;
  let shared = 0;
  for (let i = 0; i < timeMs.length; i++) {
    if (timeMs[i] === timeMs[i - 1]) continue;
    stamps++;
    if (timeMs[i] === timeMs[i + 1]) shared++;
  }
  // The first and last stamps may be cut short, so one in two is enough.
  return shared > 0 && 2 * shared >= stamps && (shared > 1 || timeMs.length > 4 * stamps);
}

/** The time between `count` samples that have `stepMs` until the next stamp, which is NaN if there is none. */
function spacingMs(state: SharedTimes, count: number, stepMs: number): number {
  const usualMs = state.stampStepMs ?? (stepMs > 0 ? stepMs : 1000);
  if (stepMs > 0 && stepMs <= 1.5 * usualMs) {
    state.stampStepMs = stepMs;
    return stepMs / count;
  }
  return Math.min(usualMs / count, state.spacingMs ?? usualMs);
}

/** Spreads the samples of each stamp evenly up to the next stamp. The fault marks where that begins. */
export function spreadTimes(state: SharedTimes, frame: Frame, ending: boolean, emit: Emit): Frame {
  const all = joinFrames([state.held, frame]);
  const stamps = all.timeMs;
  const timeMs = stamps.slice();
  let first = 0;
  for (let next = 1; next < stamps.length + Number(ending); next++) {
    if (stamps[next] === stamps[first] && next - first < MOST_TO_A_STAMP) continue;
    if (state.spacingMs === undefined)
      emit({ kind: "fault", fault: "shared-time", ...stretchOf(all, first, next - 1) });
    state.spacingMs = spacingMs(state, next - first, stamps[next] - stamps[first]);
    for (let i = first; i < next; i++) timeMs[i] += (i - first) * state.spacingMs;
    first = next;
  }
  state.held = sliceFrame(all, first);
  return sliceFrame({ ...all, timeMs }, 0, first);
}
