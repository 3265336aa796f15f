import { execFileSync } from "node:child_process";

export const ENCODER = "firmware-protocol/encoder";

const STRICT = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Wconversion", "-Werror"];

/** Builds a C program with the encoder. */
export function compile(source: string, program: string) {
  execFileSync("gcc", [...STRICT, "-I", ENCODER, source, `${ENCODER}/divestream.c`, "-o", program]);
}

/** What diving-tag.c records, a sample a second. */
export const DIVING_TAG_DEPTHS = Array.from({ length: 300 }, (_, i) => Math.max(0, 30 - Math.abs((i % 100) - 50)));
