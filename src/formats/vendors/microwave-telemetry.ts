// Index  Date        Time      Bit  Temp Val  Pres Val  Light Val      Values are raw counts.
// 0      10/21/2012  06:44:34  0    1774      274       2
import { tableFormat } from "../table/table-format.js";

export const microwaveTelemetry = tableFormat({
  name: "microwave-telemetry",
  description: "Microwave Telemetry X-Tag, recovered data",
  signature: /\bDate\b.*Time\b.*\bPress? ?\(?Val\b/i,
  dialect: () => ({ dateOrder: "mdy" }),
});
