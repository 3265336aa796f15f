export type { BoutOptions, ClusterOptions, PressureOptions, SpeedOptions } from "../model/analysis-settings.js";
export { calibratePressure, type PressureCalibration } from "./calibrate-pressure.js";
export { calibrateSpeed, type SpeedCalibration, type SpeedSamples } from "./calibrate-speed.js";
export { type Clustering, clusterDives } from "./cluster-dives.js";
export { type Bouts, findBouts, labelBouts } from "./find-bouts.js";
export type { PressureSamples } from "./find-surfacings.js";
export { type Period, type RotationOptions, type RotationTest, rotationTest } from "./rotation-test.js";
