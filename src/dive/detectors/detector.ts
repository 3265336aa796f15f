import { type Frame, Mark } from "../../model/frame.js";
import type { HeldSamples, Span } from "./held-samples.js";

/** A dive that a detector found. */
export interface Detection extends Span {
  truncatedStart: boolean;
  truncatedEnd: boolean;
}

/** Moves the ends of a dive outwards, by the samples around it. Each gives undefined while it waits for more. */
export interface Widening {
  /** How far before a dive it looks. */
  reachS: number;
  start(held: HeldSamples, first: number): number | undefined;
  end(held: HeldSamples, last: number): number | undefined;
}

/**
 * Finds the dives of one segment: corrected samples, marked wet or dry, with no gap among them. It is started afresh for
 * each segment. Like a stage, it keeps plain data and does not depend on where frames are cut. Dives come in order, and
 * one may start on the sample that ends the last.
 */
export interface Detector<State = unknown> {
  start(): State;
  /** Takes in the next samples, the first of which is at `position`, and returns the dives that they close. */
  step(state: State, frame: Frame, position: number): Detection[];
  /** The segment has ended after `length` samples: returns the dives still open. */
  finish(state: State, length: number): Detection[];
  /** The earliest position that may yet be part of a dive, given that `length` samples have been taken in. */
  needsFrom(state: State, length: number): number;
  /** As much as is certain of the dive under way, if there is one. */
  underWay(state: State, length: number): Span | undefined;
  refinement?: Widening;
}

/** A sample's depth, or NaN if it has none or is dry: such a sample is never part of a dive. */
export function wetDepth(frame: Frame, index: number): number {
  return frame.marks[index] & Mark.wet ? frame.depthM[index] : Number.NaN;
}

/** Depths that differ by less than this are equal: taking off an offset leaves rounding errors. */
export const DEPTH_TOLERANCE_M = 1e-9;
