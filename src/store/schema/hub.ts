export const HUB_TABLES = "";
