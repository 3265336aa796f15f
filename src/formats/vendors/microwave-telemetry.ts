// Index  Date        Time      Bit  Temp Val  Pres Val  Light Val      Values are raw counts.
// 0      10/21/2012  06:44:34  0    1774      274       2
import { tableFormat } from "../table/table-format.js";

export const microwaveTelemetry = tableFormat({
  name: "microwave-telemetry",
  description: "Microwave Telemetry X-Tag, recovered data",
  signature: /^(?=.*\bDate\b)(?=.*Time\b).*\bPress? ?\(?Val\b/i,
  dialect: ({ headings, rows }) => {
    // Where the maker has turned counts into a depth, it is negative down.
    const column = headings.findIndex((heading) => /^depth/i.test(heading));
    const negative = rows.filter((row) => row[column]?.startsWith("-"));
    return { dateOrder: "mdy", pressure: { negativeDown: negative.length > rows.length / 2 } };
  },
});
