export { resolveSettings } from "./model/resolve-settings.js";
