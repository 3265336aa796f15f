export const STEPS_CONSIDERED = 64;

/** The most common of the latest time steps. */
export interface CommonStep {
  /** A ring of the latest steps. */
  stepsMs: number[];
  next: number;
  counts: Map<number, number>;
  commonMs: number;
}

/** A record of one sample has no step, and is taken to be at 1 Hz. */
export function startCommonStep(): CommonStep {
  return { stepsMs: [], next: 0, counts: new Map(), commonMs: 1000 };
}

function count(counts: Map<number, number>, stepMs: number, change: number): void {
  const total = (counts.get(stepMs) ?? 0) + change;
  if (total > 0) counts.set(stepMs, total);
  else counts.delete(stepMs);
}

/** Of steps that are equally common the middle one is taken, since irregular steps are all equally common. */
function mostCommon(counts: Map<number, number>): number {
  let most = 0;
  let tied: number[] = [];
  for (const [stepMs, total] of counts) {
    if (total > most) [most, tied] = [total, []];
    if (total === most) tied.push(stepMs);
  }
  return tied.sort((a, b) => a - b)[(tied.length - 1) >> 1];
}

/** Takes in one step. Those that are not forward are ignored. */
export function noteStep(state: CommonStep, exactMs: number): void {
  const stepMs = Math.round(exactMs * 100) / 100;
  if (!(stepMs > 0)) return;
  const { stepsMs, counts, next } = state;
  const leavingMs = next < stepsMs.length ? stepsMs[next] : 0;
  state.next = (next + 1) % STEPS_CONSIDERED;
  if (stepMs === leavingMs) return;
  stepsMs[next] = stepMs;
  count(counts, leavingMs, -1);
  count(counts, stepMs, 1);
  if (2 * (counts.get(state.commonMs) ?? 0) <= stepsMs.length) state.commonMs = mostCommon(counts);
}
