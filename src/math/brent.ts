const GOLDEN_SECTION = (3 - Math.sqrt(5)) / 2;
const RELATIVE_TOLERANCE = Math.sqrt(Number.EPSILON);

interface Point {
  x: number;
  value: number;
}

interface Search {
  /** The minimum lies between these. */
  left: number;
  right: number;
  /** The three lowest points seen lately. */
  best: Point;
  second: Point;
  third: Point;
  step: number;
  earlierStep: number;
}

/**
 * Where `f` has a local minimum between `low` and `high`, to within `tolerance`, by Brent's method
 * (1973): parabolic steps while they behave, golden-section steps otherwise. The ends are never tried.
 */
export function minimise(f: (x: number) => number, low: number, high: number, tolerance: number): number {
  const best = evaluate(f, low + GOLDEN_SECTION * (high - low));
  const search: Search = { left: low, right: high, best, second: best, third: best, step: 0, earlierStep: 0 };
  for (;;) {
    const { x } = search.best;
    const leastStep = RELATIVE_TOLERANCE * Math.abs(x) + tolerance / 3;
    if (!(Math.max(x - search.left, search.right - x) > 2 * leastStep)) return x;
    chooseStep(search, leastStep);
    const direction = search.step > 0 ? 1 : -1;
    narrow(search, evaluate(f, x + direction * Math.max(Math.abs(search.step), leastStep)));
  }
}

function evaluate(f: (x: number) => number, x: number): Point {
  const value = f(x);
  return { x, value: Number.isFinite(value) ? value : Number.MAX_VALUE };
}

function chooseStep(search: Search, leastStep: number): void {
  const { left, right, best, earlierStep } = search;
  const inLeftHalf = best.x < (left + right) / 2;
  const proposed = parabolicStep(search);
  const room = Math.min(best.x + proposed - left, right - best.x - proposed);
  const converging = Math.abs(earlierStep) > leastStep && Math.abs(proposed) < Math.abs(earlierStep) / 2;
  if (converging && room > 0) {
    search.earlierStep = search.step;
    search.step = room < 2 * leastStep ? (inLeftHalf ? leastStep : -leastStep) : proposed;
  } else {
    search.earlierStep = (inLeftHalf ? right : left) - best.x;
    search.step = GOLDEN_SECTION * search.earlierStep;
  }
}

/** From the best point to the vertex of the parabola through all three; not finite if there is none. */
function parabolicStep({ best, second, third }: Search): number {
  const r = (best.x - second.x) * (best.value - third.value);
  const q = (best.x - third.x) * (best.value - second.value);
  return ((best.x - third.x) * q - (best.x - second.x) * r) / (2 * (r - q));
}

function narrow(search: Search, next: Point): void {
  const { best, second, third } = search;
  if (next.value <= best.value) {
    if (next.x < best.x) search.right = best.x;
    else search.left = best.x;
    search.third = second;
    search.second = best;
    search.best = next;
    return;
  }
  if (next.x < best.x) search.left = next.x;
  else search.right = next.x;
  if (next.value <= second.value || second.x === best.x) {
    search.third = second;
    search.second = next;
  } else if (next.value <= third.value || third.x === best.x || third.x === second.x) {
    search.third = next;
  }
}
