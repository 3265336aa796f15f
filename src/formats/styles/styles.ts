import { divemoveStyle } from "./divemove.js";
import type { ExportStyle } from "./style.js";

/** What `export --style` takes. */
export const STYLES: Record<string, ExportStyle> = { divemove: divemoveStyle };
