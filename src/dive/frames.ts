import type { Frame } from "../model/frame.js";

type Column = Float64Array | Uint16Array;

function mapColumns(frame: Frame, change: <C extends Column>(column: C) => C): Frame {
  const channels: Frame["channels"] = {};
  for (const name in frame.channels) channels[name] = change(frame.channels[name]);
  return {
    seq: change(frame.seq),
    timeMs: change(frame.timeMs),
    intervalS: change(frame.intervalS),
    rawM: change(frame.rawM),
    depthM: change(frame.depthM),
    offsetM: change(frame.offsetM),
    marks: change(frame.marks),
    channels,
  };
}

/** A frame of zeros, with no channels. */
export function blankFrame(length: number): Frame {
  const buffer = new ArrayBuffer(length * (6 * 8 + 2));
  const column = (index: number): Float64Array => new Float64Array(buffer, index * length * 8, length);
  return {
    seq: column(0),
    timeMs: column(1),
    intervalS: column(2),
    rawM: column(3),
    depthM: column(4),
    offsetM: column(5),
    marks: new Uint16Array(buffer, 6 * length * 8, length),
    channels: {},
  };
}

export const EMPTY_FRAME: Frame = blankFrame(0);

/** Samples `from` up to but not including `to`, sharing the frame's memory. */
export function sliceFrame(frame: Frame, from: number, to: number = frame.seq.length): Frame {
  if (from >= to) return EMPTY_FRAME;
  if (from === 0 && to === frame.seq.length) return frame;
  return mapColumns(frame, (column) => column.subarray(from, to) as typeof column);
}

/** The samples whose place in `keep` is not 0. */
export function filterFrame(frame: Frame, keep: Uint8Array): Frame {
  if (!keep.includes(0)) return frame;
  return mapColumns(frame, (column) => {
    const kept = column.slice();
    let count = 0;
    for (let i = 0; i < keep.length; i++) if (keep[i]) kept[count++] = column[i];
    return kept.subarray(0, count) as typeof column;
  });
}

/** The frames end to end. A channel that some of them lack is missing there. */
export function joinFrames(frames: Frame[]): Frame {
  const parts = frames.filter((frame) => frame.seq.length > 0);
  if (parts.length <= 1) return parts[0] ?? EMPTY_FRAME;
  const length = parts.reduce((sum, frame) => sum + frame.seq.length, 0);
  const joined = blankFrame(length);
  let at = 0;
  for (const part of parts) {
    joined.seq.set(part.seq, at);
    joined.timeMs.set(part.timeMs, at);
    joined.intervalS.set(part.intervalS, at);
    joined.rawM.set(part.rawM, at);
    joined.depthM.set(part.depthM, at);
    joined.offsetM.set(part.offsetM, at);
    joined.marks.set(part.marks, at);
    for (const name in part.channels) {
      if (!Object.hasOwn(joined.channels, name)) joined.channels[name] = new Float64Array(length).fill(Number.NaN);
      joined.channels[name].set(part.channels[name], at);
    }
    at += part.seq.length;
  }
  return joined;
}
