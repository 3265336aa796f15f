import { fitPhases, fittedDepthsM } from "../dive/phases/fit-phases.js";
import { resolveSettings } from "../model/resolve-settings.js";
import type { Methods } from "../outputs/dashboard/methods.js";
import { reprocess } from "../station/reprocess.js";
import { getRun } from "../store/runs.js";

export { useRun } from "../station/reprocess.js";

export const fitCurve: Methods["fitCurve"] = (dive, settings) => {
  const fit = fitPhases(dive, settings);
  if ("error" in fit) return undefined;
  const { timesS, slopesMS, descentCriticalS, ascentCriticalS } = fit;
  return { timesS, depthsM: fittedDepthsM(fit), slopesMS, descentCriticalS, ascentCriticalS };
};

export const applyOffsets: Methods["applyOffsets"] = (db, deployment, offsetWindows, signal) => {
  const settings = resolveSettings({ zoc: "windows", offsetWindows }, getRun(db, deployment.activeRun).settings);
  return reprocess(db, deployment, settings, { signal });
};
