import { mean, sd } from "../../math/moments.js";
import type { Frame } from "../../model/frame.js";
import type { ChannelStats } from "../../model/results.js";

type Summary = [mean: number, spread: number | null];

function linearSummary(values: Float64Array): Summary {
  return [mean(values), values.length > 1 ? sd(values) : null];
}

/** Mean direction, from -π to π, and 1 − mean resultant length. */
function circularSummary(radians: Float64Array): Summary {
  let sines = 0;
  let cosines = 0;
  for (let i = 0; i < radians.length; i++) {
    sines += Math.sin(radians[i]);
    cosines += Math.cos(radians[i]);
  }
  return [Math.atan2(sines, cosines), Math.max(1 - Math.hypot(sines, cosines) / radians.length, 0)];
}

function readingsIn(values: Float64Array, first: number, last: number): Float64Array {
  let count = 0;
  for (let i = first; i <= last; i++) if (Number.isFinite(values[i])) count++;
  if (count === last - first + 1) return values.subarray(first, last + 1);
  const readings = new Float64Array(count);
  for (let i = last; count > 0; i--) if (Number.isFinite(values[i])) readings[--count] = values[i];
  return readings;
}

/**
 * Each channel over the whole dive, and to, at and from the destination, which runs from `first` to `last`. Neighbouring
 * parts share a sample. Missing values are skipped, and a part or channel with none is left out.
 */
export function channelStats(
  dive: Frame,
  first: number,
  last: number,
  angular: string[],
): Record<string, ChannelStats> {
  const end = dive.seq.length - 1;
  const parts = [
    ["dive", 0, end],
    ["to", 0, first],
    ["destination", first, last],
    ["from", last, end],
  ] as const;
  const channels: Record<string, ChannelStats> = {};
  for (const name of Object.keys(dive.channels).sort()) {
    const summarise = angular.includes(name) ? circularSummary : linearSummary;
    const stats: ChannelStats = {};
    for (const [part, from, to] of parts) {
      const readings = readingsIn(dive.channels[name], from, to);
      if (readings.length > 0) stats[part] = summarise(readings);
    }
    if (stats.dive) channels[name] = stats;
  }
  return channels;
}
