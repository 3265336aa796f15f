export const ALERT_TABLES = "";
export const ALERT_VIEWS: Record<string, string> = {};
