import type { LoadCommand } from "./command-table.js";

/** Loads one command, and only what it uses. The bundler turns this pattern into a table of the folder's files. */
export const loadCommand: LoadCommand = (name) => import(`./commands/${name}.ts`);
