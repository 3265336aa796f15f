import { filter, firstValueFrom, of, Subject, throwError, toArray } from "rxjs";
import { describe, expect, it } from "vitest";
import * as root from "../../src/index.js";
import { sliceBatch } from "../../src/model/samples.js";
import { recordOf, squareDives } from "../support/records.js";

const library = { ...root };
const { timeMs, depthM } = recordOf(squareDives());
const batch = { timeMs: Float64Array.from(timeMs), depthM: Float64Array.from(depthM) };
const all = (observable) => firstValueFrom(observable.pipe(toArray()));

describe.each(["cleanSamples", "correctZeroOffset", "classifyWetDry", "timeBudget", "detectDives"])("%s", (name) => {
  const through = (source$) => source$.pipe(library.numberSamples(), library[name]());

  it("hands on every sample by the time a synchronous source completes, afresh for each subscriber", async () => {
    const chunks$ = through(of(sliceBatch(batch, 0, 30), sliceBatch(batch, 30)));
    const first = await all(chunks$);
    expect(first.flatMap((chunk) => [...chunk.frame.seq])).toEqual(depthM.map((_, i) => i + 1));
    expect(await all(chunks$)).toEqual(first);
  });

  it("passes an error on", async () => {
    await expect(all(through(throwError(() => new Error("unplugged"))))).rejects.toThrow("unplugged");
  });

  it("lets go of its source, and does not finish, when unsubscribed", () => {
    const source$ = new Subject();
    const chunks = [];
    const subscription = through(source$).subscribe((chunk) => chunks.push(chunk));
    source$.next(batch);
    subscription.unsubscribe();
    expect([source$.observed, chunks.length]).toEqual([false, 1]);
  });

  it("refuses a bad setting at once", () => {
    expect(() => library[name]({ diveThreshold: -1 })).toThrow(/--dive-threshold -1 is not valid/);
  });
});

it("emits a dive on the sample that closes it", () => {
  const source$ = new Subject();
  const closedAt = [];
  let sent = 0;
  const dives$ = source$.pipe(
    library.processSamples({ zoc: "none" }),
    filter((result) => result.kind === "dive"),
  );
  dives$.subscribe((dive) => closedAt.push(sent - dive.lastSeq));
  for (sent = 1; sent <= timeMs.length; sent++) source$.next(sliceBatch(batch, sent - 1, sent));
  expect(closedAt).toEqual([1, 1, 1]);
});

it("says what is wrong with columns that do not fit", () => {
  expect(() => library.findDives({ timeMs: [0, 1], depthM: [0] })).toThrow("depthM has 1 values and timeMs 2");
  expect(() => library.findDives({ timeMs: [0, Number.NaN], depthM: [0, 0] })).toThrow("sample 2 has no time");
  expect(library.findDives({ timeMs: [], depthM: [] }).dives).toEqual([]);
});
