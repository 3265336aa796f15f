export type {
  BoutOptions,
  BudgetOptions,
  ClusterOptions,
  PressureOptions,
  SensitivityOptions,
  SpeedOptions,
} from "../model/analysis-settings.js";
export { activitySpells, type DiveRecord, type Spell } from "./activity-spells.js";
export { calibratePressure, type PressureCalibration } from "./calibrate-pressure.js";
export { calibrateSpeed, type SpeedCalibration, type SpeedSamples } from "./calibrate-speed.js";
export { type Clustering, clusterDives } from "./cluster-dives.js";
export type { Values } from "./columns.js";
export { postDiveDurations } from "./dive-log.js";
export { type DiveCount, diveSensitivity, type RawSamples } from "./dive-sensitivity.js";
export { type Bouts, findBouts, labelBouts } from "./find-bouts.js";
export type { PressureSamples } from "./find-surfacings.js";
export { type Period, type RotationOptions, type RotationTest, rotationTest } from "./rotation-test.js";
export { type TimeBudget, timeBudget } from "./time-budget.js";
