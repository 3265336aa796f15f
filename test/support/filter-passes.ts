import { advanceFilter, quantileFilter } from "../../src/dive/zoc/quantile-filter.js";

/** What each pass of `--zoc filter` gives for each sample of a whole record. The last pass is the offset. */
export function filterPasses(depthsM, settings) {
  return settings.zocWindows.map((_, pass) => {
    const filter = quantileFilter({ ...settings, zocWindows: settings.zocWindows.slice(0, pass + 1) });
    return advanceFilter(filter, settings, depthsM, true);
  });
}
