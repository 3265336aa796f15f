import { deserialize, serialize } from "node:v8";
import { blankFrame, joinFrames, sliceFrame } from "../../src/dive/frames.js";
import { Mark } from "../../src/model/frame.js";

export const START_MS = Date.UTC(2025, 2, 3, 12);

/** Evenly spaced samples, marked wet where they have a depth. */
export function frameOf(depths: ArrayLike<number>, intervalS = 1, channels = {}) {
  const frame = blankFrame(depths.length);
  frame.rawM.set(depths);
  frame.depthM.set(depths);
  frame.intervalS.fill(intervalS);
  for (let i = 0; i < depths.length; i++) {
    frame.seq[i] = i + 1;
    frame.timeMs[i] = START_MS + i * intervalS * 1000;
    frame.marks[i] = Number.isNaN(depths[i]) ? 0 : Mark.wet;
  }
  for (const name in channels) frame.channels[name] = Float64Array.from(channels[name]);
  return frame;
}

/** Runs one stage over a frame cut at the given places, saving and restoring its state at each. */
export function runStage(stage, frame, cuts: number[] = []) {
  const results = [];
  const emit = (result) => results.push(result);
  const edges = [0, ...cuts.toSorted((a, b) => a - b), frame.seq.length];
  let state = stage.start();
  const parts = edges.slice(1).map((to, i) => {
    state = deserialize(serialize(state));
    return stage.step(state, sliceFrame(frame, edges[i], to), emit);
  });
  return { frame: joinFrames([...parts, stage.finish(state, emit)]), results };
}
