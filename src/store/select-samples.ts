import { choosesDives, type Selection, timeSpanOf } from "../model/selection.js";
import type { Cell, Table } from "../model/table.js";
import { SAMPLE_RANGE_SQL } from "./blocks.js";
import { channelsOf } from "./channels.js";
import type { Deployment } from "./deployments.js";
import { type SeqRange, sampleExtent } from "./sample-extent.js";
import { samplesView } from "./schema/samples-view.js";
import { selectDives, timeCondition } from "./select-dives.js";
import { type Database, sql } from "./sql.js";

/** The last sample of the interval after a dive, as the `samples` view has it; the dive's own last if there is none. */
function surfaceEnd(db: Database, { activeRun, samples, ended }: Deployment, number: number, lastSeq: number): number {
  const closed = "SELECT last_seq FROM post_dive_rows WHERE run_id = ? AND number = ?";
  const next = `SELECT first_seq - 1 FROM dive_rows WHERE run_id = ? AND first_seq > ? AND status <> 'retracted'
    ORDER BY first_seq LIMIT 1`;
  const stillOpen = (): number => sql<number>(db, next).pluck().get(activeRun, lastSeq) ?? samples;
  return sql<number>(db, closed).pluck().get(activeRun, number) ?? (ended ? lastSeq : stillOpen());
}

function* chosenRanges(db: Database, deployment: Deployment, selection: Selection): Generator<SeqRange> {
  const whole = { fromSeq: 1, toSeq: deployment.samples };
  const timed = (selection.from ?? selection.to) !== undefined;
  const extent = timed ? sampleExtent(db, deployment.id, whole, timeSpanOf(selection)) : whole;
  if (!extent) return;
  if (!choosesDives(selection)) return yield extent;
  const anyTime = { ...selection, from: undefined, to: undefined };
  let fromSeq = extent.fromSeq;
  for (const dive of selectDives(db, deployment.id, anyTime, ["number", "first_seq", "last_seq"])) {
    const lastSeq = selection.withSurface ? surfaceEnd(db, deployment, dive.number, dive.last_seq) : dive.last_seq;
    const range = { fromSeq: Math.max(fromSeq, dive.first_seq), toSeq: Math.min(lastSeq, extent.toSeq) };
    if (range.fromSeq <= range.toSeq) yield range;
    // Neighbouring dives may share a sample.
    fromSeq = Math.max(fromSeq, lastSeq + 1);
  }
}

/** The chosen rows of the `samples` view, a deployment at a time, with only the channels that those deployments have. */
export function selectSamples(db: Database, deployments: Deployment[], selection: Selection): Table {
  const slots = new Map(deployments.flatMap(({ id }) => channelsOf(db, id)).map((channel) => [channel.slot, channel]));
  // The view's own SQL, over a range that the blocks can find: the view itself would scan every sample for each range.
  const text = `WITH sample_rows AS NOT MATERIALIZED (SELECT * FROM main.sample_rows WHERE ${SAMPLE_RANGE_SQL})
    SELECT * FROM (${samplesView([...slots.values()])}) WHERE ${timeCondition(selection, "time")}`;
  const query = db.prepare<[object], Cell[]>(text).raw();
  function* rows(): Generator<Cell[]> {
    for (const deployment of deployments) {
      for (const { fromSeq, toSeq } of chosenRanges(db, deployment, selection)) {
        yield* query.iterate({ deploymentId: deployment.id, fromSeq, toSeq });
      }
    }
  }
  return { columns: query.columns().map(({ name }) => name), rows: rows() };
}
