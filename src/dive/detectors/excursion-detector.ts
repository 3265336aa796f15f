import { DEPTH_TOLERANCE_M, type Detection, type Detector, wetDepth } from "./detector.js";

interface Point {
  position: number;
  timeMs: number;
  depthM: number;
}

/** Follows one run of wet samples. */
interface State {
  /** Where the dive under way began: a turning point, or the start of the run. */
  first: number;
  /** The run has moved by the threshold, one way or the other. */
  diving: boolean;
  /** Depth has come up by the threshold from `deepestM`, and not yet gone down by as much. */
  rising: boolean;
  deepestM: number;
  shallowest: Point;
  /** A turning point that a shallower one may yet replace. */
  turn: Point | undefined;
}

function runFrom(first: number): State {
  const shallowest = { position: first, timeMs: 0, depthM: Infinity };
  return { first, diving: false, rising: false, deepestM: -Infinity, shallowest, turn: undefined };
}

function closeAt(state: State, last: number, truncatedEnd: boolean): Detection {
  const { first } = state;
  state.first = last;
  state.turn = undefined;
  return { first, last, truncatedStart: first === 0, truncatedEnd };
}

function closeRun(state: State, last: number, truncatedEnd: boolean): Detection[] {
  const found = state.turn ? [closeAt(state, state.turn.position, false)] : [];
  if (state.diving) found.push(closeAt(state, last, truncatedEnd));
  return found;
}

function follow(state: State, position: number, timeMs: number, depthM: number, reversalM: number): void {
  const { shallowest } = state;
  const turnsUp = !state.rising && state.deepestM - depthM >= reversalM;
  if (turnsUp || depthM < shallowest.depthM - DEPTH_TOLERANCE_M) {
    shallowest.position = position;
    shallowest.timeMs = timeMs;
    shallowest.depthM = depthM;
  }
  if (depthM > state.deepestM) state.deepestM = depthM;
  if (turnsUp) {
    state.rising = state.diving = true;
  } else if (depthM - shallowest.depthM >= reversalM) {
    state.diving = true;
    if (!state.rising) return;
    if (!state.turn || shallowest.depthM < state.turn.depthM - DEPTH_TOLERANCE_M) state.turn = { ...shallowest };
    state.rising = false;
    state.deepestM = depthM;
  }
}

/** Whether no shallower turning point can still come within `spacingMs` of this one. */
function isSettled({ rising, shallowest }: State, turn: Point, nowMs: number, spacingMs: number): boolean {
  if (nowMs - turn.timeMs < spacingMs) return false;
  const rival = rising && shallowest.depthM < turn.depthM - DEPTH_TOLERANCE_M;
  return !rival || shallowest.timeMs - turn.timeMs >= spacingMs;
}

/**
 * divebomb's DeepDives: from one shallow turning point to the next, with `thresholdM` of depth on both sides of each.
 * Looks ahead until the next descent has gone that far and `spacingS` has passed.
 */
export function excursionDetector(thresholdM: number, spacingS: number): Detector<State> {
  const reversalM = Math.max(thresholdM - DEPTH_TOLERANCE_M, DEPTH_TOLERANCE_M);
  return {
    start: () => runFrom(0),
    step(state, frame, position) {
      const found: Detection[] = [];
      for (let i = 0; i < frame.seq.length; i++) {
        const depthM = wetDepth(frame, i);
        if (Number.isNaN(depthM)) {
          if (state.diving) found.push(...closeRun(state, position + i - 1, false));
          if (state.first === position + i) state.first++;
          else Object.assign(state, runFrom(position + i + 1));
          continue;
        }
        follow(state, position + i, frame.timeMs[i], depthM, reversalM);
        if (state.turn && isSettled(state, state.turn, frame.timeMs[i], spacingS * 1000)) {
          found.push(closeAt(state, state.turn.position, false));
        }
      }
      return found;
    },
    finish: (state, length) => closeRun(state, length - 1, true),
    needsFrom: ({ first }) => first,
    underWay: ({ first, diving, turn, rising, shallowest }, length) =>
      diving ? { first, last: turn?.position ?? (rising ? shallowest.position : length - 1) } : undefined,
  };
}
