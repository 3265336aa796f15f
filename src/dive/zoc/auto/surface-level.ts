import { quantile } from "../../../math/quantile.js";
import { overshoot } from "./readings.js";

/** Enough readings for a median; looking at no more keeps fast records cheap. */
const MOST_READINGS = 32;
/** The mean overshoot of white noise, in SDs. */
const OVERSHOOT_PER_SD = 0.564;
/** The least of a few hundred noisy readings is this many SDs from nearly all the others. */
const NOISE_BAND_SD = 5;

function strideOver(depthsM: Float64Array): number {
  return Math.ceil(depthsM.length / MOST_READINGS);
}

/** The SD of the sensor's noise, from the zigzag of successive readings, which swimming does not give. */
export function noiseOf(depthsM: Float64Array): number {
  let sumM = 0;
  let count = 0;
  for (let i = 1, stride = strideOver(depthsM); i < depthsM.length - 1; i += stride, count++) {
    sumM += Math.abs(overshoot(depthsM[i - 1], depthsM[i], depthsM[i + 1]));
  }
  return sumM / count / OVERSHOOT_PER_SD;
}

/** The shallowest level that the readings reach, free of noise: the median of those within noise of the least. */
export function levelOf(depthsM: Float64Array, leastM: number, noiseM: number): number {
  const limitM = leastM + NOISE_BAND_SD * noiseM;
  const nearM: number[] = [];
  for (let i = 0, stride = strideOver(depthsM); i < depthsM.length; i += stride) {
    if (depthsM[i] <= limitM) nearM.push(depthsM[i]);
  }
  return nearM.length > 0 ? quantile(nearM, 0.5) : leastM;
}
