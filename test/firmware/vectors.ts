import { readFileSync } from "node:fs";

export const VECTORS = JSON.parse(readFileSync("firmware-protocol/vectors.json", "utf8"));
