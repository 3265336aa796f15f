import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { captureLine, readCaptureLine } from "../../src/formats/capture.js";
import { CaptureWriter, capturesIn } from "../../src/station/live/capture-writer.js";
import { scratch } from "../support/cli.js";

const DAY_MS = 86_400_000;

describe("raw captures", () => {
  it("keep any line exactly, and show any cut", () => {
    const text = '7,"12.5"\\ °C\x00\u2028';
    const line = captureLine(1500, text).trimEnd();
    expect(line).toMatch(/^[ -~]+$/);
    expect(readCaptureLine(line)).toEqual({ kind: "line", text, timeMs: 1500 });
    expect([...line].flatMap((_, length) => readCaptureLine(line.slice(0, length)) ?? [])).toEqual([]);
  });

  it("rotate daily, each with the header, and only the oldest captures go at the limit", () => {
    const at = scratch();
    writeFileSync(at("notes.txt"), "x".repeat(9000));
    const writer = new CaptureWriter(at(), 1000, () => [{ kind: "header", text: "time,depth" }]);
    for (let day = 0; day < 20; day++) {
      writer.add(day * DAY_MS, `${day},1.5`);
      writer.flush((day + 1) * DAY_MS);
    }
    const texts = capturesIn(at()).map((path) => readFileSync(path, "utf8"));
    expect(texts).toHaveLength(9);
    expect(texts.every((text) => text.includes("time,depth"))).toBe(true);
    expect(readdirSync(at()).slice(-2)).toEqual(["000020-1970-01-20.capture", "notes.txt"]);
  });
});
