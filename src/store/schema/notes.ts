export const NOTE_TABLES = "";
export const NOTE_VIEWS: Record<string, string> = {};
