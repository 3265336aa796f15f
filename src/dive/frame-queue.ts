import type { Frame } from "../model/frame.js";
import { joinFrames, sliceFrame } from "./frames.js";

/** Samples that a stage holds back. Adding to it costs the same however much it holds. */
export interface FrameQueue {
  frames: Frame[];
  length: number;
}

const SMALL_FRAME = 4096;

export function emptyQueue(): FrameQueue {
  return { frames: [], length: 0 };
}

export function enqueue(queue: FrameQueue, frame: Frame): void {
  if (frame.seq.length === 0) return;
  const { frames } = queue;
  let last = frame;
  // Live frames are tiny. Merging those of like size keeps the queue quick to copy and to save.
  while (
    frames.length > 0 &&
    frames[frames.length - 1].seq.length <= last.seq.length &&
    last.seq.length < SMALL_FRAME
  ) {
    last = joinFrames([...frames.splice(-1), last]);
  }
  frames.push(last);
  queue.length += frame.seq.length;
}

/** The samples at places `from` up to but not including `to`, where the oldest is at 0. They stay in the queue. */
export function peek(queue: FrameQueue, from: number, to: number): Frame {
  const parts: Frame[] = [];
  let at = 0;
  for (const frame of queue.frames) {
    if (at >= to) break;
    const { length } = frame.seq;
    if (at + length > from) parts.push(sliceFrame(frame, Math.max(from - at, 0), Math.min(to - at, length)));
    at += length;
  }
  return joinFrames(parts);
}

/** Removes the oldest `count` samples. */
export function discard(queue: FrameQueue, count: number): void {
  let left = Math.min(count, queue.length);
  queue.length -= left;
  while (left > 0 && queue.frames[0].seq.length <= left) left -= queue.frames.splice(0, 1)[0].seq.length;
  if (left > 0) queue.frames[0] = sliceFrame(queue.frames[0], left);
}

/** Removes and returns the oldest `count` samples. */
export function dequeue(queue: FrameQueue, count: number = queue.length): Frame {
  const taken = peek(queue, 0, count);
  discard(queue, taken.seq.length);
  return taken;
}
