import * as z from "zod";

/** When alerts are raised. A config file gives them at its top level, for a port, or for one tag. */
export const alertSettingsSchema = z.strictObject({});

export type AlertSettings = z.output<typeof alertSettingsSchema>;
