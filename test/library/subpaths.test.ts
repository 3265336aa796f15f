import { readFileSync } from "node:fs";
import { filter, firstValueFrom, from, take, toArray } from "rxjs";
import { expect, it } from "vitest";
import { processSamples } from "../../src/index.js";
import { fileSamples } from "../../src/library/files.js";
import { serialSamples } from "../../src/library/serial.js";
import { readDives, storeDives } from "../../src/library/sqlite.js";
import { listen, replay } from "../../src/library/station.js";
import { scratch } from "../support/cli.js";
import { describeWith } from "../support/programs.js";
import { plugIn } from "../support/pty.js";
import { recordOf, squareDives, writeRecord } from "../support/records.js";

const all = (observable) => firstValueFrom(observable.pipe(toArray()));

function setUp() {
  const file = scratch();
  return { file, csv: writeRecord(file("seal.csv"), recordOf(squareDives())) };
}

it("stores the same dives through the operator as through a replay", async () => {
  const { file, csv } = setUp();
  const replayed = await replay([csv], { db: file("a.db"), diveThreshold: 10 });
  const emitted = await all(from(fileSamples(csv)).pipe(storeDives(file("b.db"), { tag: "seal", diveThreshold: 10 })));
  expect(replayed.map((dive) => dive.duration_s)).toEqual([99, 99, 99]);
  expect(readDives(file("b.db"))).toEqual(replayed);
  expect(emitted.filter(({ status }) => status === "final").map((dive) => dive.dive_id)).toEqual(
    replayed.map((dive) => dive.dive_id),
  );
});

it("names the tags of a file that lacks the one asked for", async () => {
  await expect(all(from(fileSamples("replay-logs/seal.log", { tag: "otter" })))).rejects.toThrow(
    /has no tag otter, only \w/,
  );
});

it("refuses an option that does not exist", async () => {
  await expect(replay(["x.csv"], { diveTreshold: 3 })).rejects.toThrow("there is no setting named diveTreshold");
  expect(() => listen(["tty"], { bawd: 3 })).toThrow("there is no setting named bawd");
});

describeWith(["socat"], "from a serial port", () => {
  it.each([
    [
      "serialSamples",
      (path, options) =>
        serialSamples(path, options).pipe(
          processSamples({ zoc: "none" }),
          filter(({ kind }) => kind === "dive"),
        ),
    ],
    ["listen", (path, options) => listen([path], { ...options, zoc: "none", db: `${path}.db`, capture: false })],
  ])("%s gives dives while the tag is sending", async (_, dives) => {
    const { file, csv } = setUp();
    const port = await plugIn(file("tty"));
    const onMessage = (message) => message.startsWith("listening") && port.send(readFileSync(csv));
    const found = await all(dives(file("tty"), { onMessage }).pipe(take(3)));
    expect(found.map(({ number }) => number)).toEqual([1, 2, 3]);
  });
});
