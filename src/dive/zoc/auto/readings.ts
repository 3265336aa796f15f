import type { NumberQueue } from "../number-queue.js";

/**
 * The depths of the samples whose offset is not settled. A position counts the record's samples from 0. They run to
 * the end of the current frame: to read past the sample being scanned would make results depend on the frame cuts.
 */
export interface Readings {
  depthsM: NumberQueue;
  /** The position of the oldest. */
  first: number;
}

/** The depths from position `from` up to but not including `to`, as far as they are held. Shares their memory. */
export function depthsBetween({ depthsM, first }: Readings, from: number, to: number): Float64Array {
  const index = (position: number): number => depthsM.head + Math.max(position - first, 0);
  return depthsM.values.subarray(index(from), Math.min(index(to), depthsM.tail));
}

/** How far `value` lies outside the range of its two neighbours; 0 if it is between them, or any is missing. */
export function overshoot(before: number, value: number, after: number): number {
  if (value > before && value > after) return value - Math.max(before, after);
  if (value < before && value < after) return value - Math.min(before, after);
  return 0;
}
