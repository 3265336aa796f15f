import type { Frame } from "../model/frame.js";
import type { Result } from "../model/results.js";

export type Emit = (result: Result) => void;

/**
 * A synchronous state machine over frames. Its state is plain data of bounded size, which `v8.serialize` can save, and
 * what it gives does not depend on where the frames are cut. It uses no clock, I/O or randomness.
 */
export interface Stage<State = unknown> {
  start(): State;
  /** Takes in a frame, which may be empty, and returns the samples that it is now done with. */
  step(state: State, frame: Frame, emit: Emit): Frame;
  /** The record has ended: returns the samples still held. */
  finish(state: State, emit: Emit): Frame;
}

/** The most samples that any stage holds back: close to six hours at 50 Hz, or twelve days at 1 Hz. */
export const MAX_HELD_SAMPLES = 2 ** 20;
