import type { Frame } from "../../model/frame.js";

/** A dive that a detector found. Positions count the samples of the segment from 0, and both ends are included. */
export interface Detection {
  first: number;
  last: number;
  truncatedStart: boolean;
  truncatedEnd: boolean;
}

/**
 * Finds the dives of one segment: corrected samples, marked wet or dry, with no gap among them. It is started afresh for
 * each segment. Like a stage, it keeps plain data and does not depend on where frames are cut. Dives come in order and
 * may overlap.
 */
export interface Detector<State = unknown> {
  start(): State;
  /** Takes in the next samples, the first of which is at `position`, and returns the dives that they close. */
  step(state: State, frame: Frame, position: number): Detection[];
  /** The segment has ended after `length` samples: returns the dives still open. */
  finish(state: State, length: number): Detection[];
  /** The earliest position that may yet be part of a dive, given that `length` samples have been taken in. */
  needsFrom(state: State, length: number): number;
}
