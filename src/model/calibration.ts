/** Metres to add to a depth read at a temperature in °C. */
export function temperatureCorrectionM([a, b]: [number, number], temperatureC: number): number {
  return a * (temperatureC - 20) * (temperatureC - 20) + b * (temperatureC - 20);
}

/** True speeds from a sensor's readings (Blackwell et al. 1999). */
export function calibratedSpeeds([intercept, slope]: [number, number], readings: Float64Array): Float64Array {
  return readings.map((reading) => (reading - intercept) / slope);
}
