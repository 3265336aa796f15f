/** A stored figure of a dive. Its unit is the end of its name. */
export interface StatColumn {
  type: "REAL" | "INTEGER" | "TEXT";
  description: string;
}

const real = (description: string): StatColumn => ({ type: "REAL", description });
const text = (description: string): StatColumn => ({ type: "TEXT", description });

type SlopeStat = "min" | "q1" | "median" | "mean" | "q3" | "max" | "sd";
export const SLOPE_STATS: readonly SlopeStat[] = ["min", "q1", "median", "mean", "q3", "max", "sd"];

function slopeColumns<Phase extends string>(phase: Phase): Record<`${Phase}_slope_${SlopeStat}_m_s`, StatColumn> {
  const description = `Summary of the fitted curve's slopes in the ${phase}, positive down`;
  const entries = SLOPE_STATS.map((stat) => [`${phase}_slope_${stat}_m_s`, real(description)]);
  return Object.fromEntries(entries);
}

/** Figures that rest on the phase model. docs/peers.md gives diveMove's name for each. */
const PHASE_STATS = {
  phase_error: text("Why the dive has no descent, bottom and ascent; else empty"),
  descent_end_s: real("Last sample of the descent, from the start of the dive"),
  ascent_start_s: real("First sample of the ascent, from the start of the dive"),
  descent_duration_s: real("Last − first time of the descent, plus half an interval"),
  bottom_duration_s: real("Last − first time of the bottom"),
  ascent_duration_s: real("Last − first time of the ascent, plus half an interval"),
  descent_depth_m: real("Greatest depth in the descent"),
  bottom_distance_m: real("Sum of absolute depth changes in the bottom"),
  ascent_depth_m: real("Greatest depth in the ascent"),
  bottom_depth_mean_m: real("Mean depth of the bottom"),
  bottom_depth_median_m: real("Median depth of the bottom"),
  bottom_depth_sd_m: real("SD of depth in the bottom"),
  descent_travel_m: real("Distance swum in the descent, from the speed channel"),
  descent_speed_m_s: real("Mean speed in the descent"),
  descent_angle_deg: real("Angle of the descent"),
  bottom_travel_m: real("Distance swum in the bottom"),
  bottom_speed_m_s: real("Mean speed in the bottom"),
  ascent_travel_m: real("Distance swum in the ascent"),
  ascent_speed_m_s: real("Mean speed in the ascent"),
  ascent_angle_deg: real("Angle of the ascent"),
  ...slopeColumns("descent"),
  ...slopeColumns("bottom"),
  ...slopeColumns("ascent"),
};

/** Every figure of a dive beyond its times and maximum depth. Each is a column of the `dives` view. */
export const DIVE_STATS = { ...PHASE_STATS };

type StatName = keyof typeof DIVE_STATS;

/** A dive's figures by column name. One that does not apply to the dive is left out. */
export type DiveStats = { [Name in StatName]?: Name extends "phase_error" ? string : number };
