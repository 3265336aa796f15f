import type { Frame } from "../model/frame.js";
import type { Stretch } from "../model/results.js";
import { emptyQueue, enqueue, type FrameQueue } from "./frame-queue.js";
import { MAX_HELD_SAMPLES } from "./stage.js";
import { extendStretch, stretchLengthS, stretchOf } from "./stretches.js";

/** A run of like samples whose fate turns on whether it reaches a length. */
export interface HeldRun {
  stretch: Stretch;
  held: FrameQueue;
  long: boolean;
}

/** Adds samples to a run, or starts one with them. They stay in `held` until the caller takes them. */
export function growRun(run: HeldRun | undefined, samples: Frame, longS: number): HeldRun {
  const grown = run ?? { stretch: stretchOf(samples, 0), held: emptyQueue(), long: false };
  const last = samples.seq.length - 1;
  for (let i = 0; i <= last && !grown.long; i++) {
    grown.long = stretchLengthS(extendStretch(grown.stretch, samples, i), samples.intervalS[i]) >= longS;
  }
  extendStretch(grown.stretch, samples, last);
  enqueue(grown.held, samples);
  grown.long ||= grown.held.length >= MAX_HELD_SAMPLES;
  return grown;
}
