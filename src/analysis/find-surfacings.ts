/** Readings are first reduced to the shallowest of each stretch this long, so that noise in a descent is no turning point. */
const STRETCH_MS = 5000;
const MAX_SURFACINGS = 100_000;

/** Consecutive samples, before any correction of depth. NaN means missing. */
export interface PressureSamples {
  timeMs: ArrayLike<number>;
  depthM: ArrayLike<number>;
  /** °C. */
  temperature: ArrayLike<number>;
}

export interface Surfacing {
  depthM: number;
  temperatureC: number;
}

/** The shallow turning points no deeper than `maxDepthM`, thinned evenly if there are more than 100,000. */
export function findSurfacings(pages: Iterable<PressureSamples>, maxDepthM: number): Surfacing[] {
  let kept: Surfacing[] = [];
  let seen = 0;
  let stride = 1;
  let before: Surfacing | undefined;
  let middle: Surfacing | undefined;
  for (const after of shallowestOfStretches(pages)) {
    const turns = before && middle && middle.depthM <= Math.min(before.depthM, after.depthM, maxDepthM);
    if (middle && turns && Number.isFinite(middle.temperatureC) && seen++ % stride === 0) kept.push(middle);
    if (kept.length > MAX_SURFACINGS) {
      kept = kept.filter((_, i) => i % 2 === 0);
      stride *= 2;
    }
    [before, middle] = [middle, after];
  }
  return kept;
}

/** Temperature is often logged more slowly than depth, so each reading takes the latest one. */
function* shallowestOfStretches(pages: Iterable<PressureSamples>): Generator<Surfacing> {
  let shallowest: Surfacing | undefined;
  let startMs = Number.NaN;
  let temperatureC = Number.NaN;
  for (const { timeMs, depthM, temperature } of pages) {
    for (let i = 0; i < timeMs.length; i++) {
      temperatureC = finiteOr(temperature[i], temperatureC);
      if (!Number.isFinite(depthM[i])) continue;
      if (!shallowest || Math.abs(timeMs[i] - startMs) >= STRETCH_MS) {
        if (shallowest) yield shallowest;
        shallowest = { depthM: depthM[i], temperatureC };
        startMs = timeMs[i];
      } else if (depthM[i] < shallowest.depthM) {
        shallowest.depthM = depthM[i];
        shallowest.temperatureC = temperatureC;
      }
    }
  }
  if (shallowest) yield shallowest;
}

function finiteOr(value: number, fallback: number): number {
  return Number.isFinite(value) ? value : fallback;
}
