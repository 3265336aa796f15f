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
  /** The time of that turning point; -Infinity at the start of the run. */
  firstMs: number;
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
  return { first, firstMs: -Infinity, diving: false, rising: false, deepestM: -Infinity, shallowest, turn: undefined };
}

function detection({ first, firstMs }: State, last: number, truncatedEnd: boolean): Detection {
  return { first, last, truncatedStart: firstMs === -Infinity, truncatedEnd };
}

function closeAtTurn(state: State, turn: Point): Detection {
  const dive = detection(state, turn.position, false);
  state.first = turn.position;
  state.firstMs = turn.timeMs;
  state.turn = undefined;
  return dive;
}

/** The ends of a run are not turning points, so the dives that touch them are truncated. */
function closeRun(state: State, last: number): Detection[] {
  const found = state.turn ? [closeAtTurn(state, state.turn)] : [];
  if (state.diving) found.push(detection(state, last, true));
  return found;
}

function skipMissing(state: State, position: number, found: Detection[]): void {
  if (state.first < position) {
    found.push(...closeRun(state, position - 1));
    Object.assign(state, runFrom(position));
  }
  state.first++;
}

/** Takes in a sample, and returns whether it shows `state.shallowest` to be a turning point. */
function follow(state: State, position: number, timeMs: number, depthM: number, reversalM: number): boolean {
  const { shallowest } = state;
  const turnsUp = !state.rising && state.deepestM - depthM >= reversalM;
  if (turnsUp || depthM < shallowest.depthM - DEPTH_TOLERANCE_M) {
    shallowest.position = position;
    shallowest.timeMs = timeMs;
    shallowest.depthM = depthM;
  }
  const wentDown = depthM - shallowest.depthM >= reversalM;
  const turnsDown = state.rising && wentDown;
  if (turnsDown || depthM > state.deepestM) state.deepestM = depthM;
  if (turnsUp || turnsDown) state.rising = turnsUp;
  if (turnsUp || wentDown) state.diving = true;
  return turnsDown;
}

function considerTurn(state: State, spacingMs: number): void {
  const { shallowest, turn } = state;
  if (shallowest.timeMs - state.firstMs < spacingMs) return;
  if (!turn || shallowest.depthM < turn.depthM - DEPTH_TOLERANCE_M) state.turn = { ...shallowest };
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
  const spacingMs = spacingS * 1000;
  return {
    start: () => runFrom(0),
    step(state, frame, position) {
      const found: Detection[] = [];
      for (let i = 0; i < frame.seq.length; i++) {
        const depthM = wetDepth(frame, i);
        if (Number.isNaN(depthM)) {
          skipMissing(state, position + i, found);
          continue;
        }
        if (follow(state, position + i, frame.timeMs[i], depthM, reversalM)) considerTurn(state, spacingMs);
        if (state.turn && isSettled(state, state.turn, frame.timeMs[i], spacingMs)) {
          found.push(closeAtTurn(state, state.turn));
        }
      }
      return found;
    },
    finish: (state, length) => closeRun(state, length - 1),
    needsFrom: ({ first }) => first,
    underWay: ({ first, diving, turn, rising, shallowest }, length) =>
      diving ? { first, last: turn?.position ?? (rising ? shallowest.position : length - 1) } : undefined,
  };
}
